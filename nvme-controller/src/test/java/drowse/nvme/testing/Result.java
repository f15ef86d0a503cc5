package drowse.nvme.testing;

/** A completion queue entry; {@code status} is type << 8 | code. */
public record Result(int commandId, int status, int dword0, int dword1) {
  /** Fails the test unless the command succeeded. */
  public Result ok() {
    if (status != 0) {
      throw new AssertionError("the command failed with status 0x" + Integer.toHexString(status));
    }
    return this;
  }
}

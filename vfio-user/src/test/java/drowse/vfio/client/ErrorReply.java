package drowse.vfio.client;

/** The server answered with an error. */
public final class ErrorReply extends RuntimeException {
  private final int errno;

  ErrorReply(int command, int errno) {
    super("command " + command + " failed with errno " + errno);
    this.errno = errno;
  }

  public int errno() {
    return errno;
  }
}

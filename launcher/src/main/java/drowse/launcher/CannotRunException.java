package drowse.launcher;

/** QEMU, the guest or the drive failed to start or died. The exit code is 125. */
public final class CannotRunException extends RuntimeException {
  public CannotRunException(String message) {
    super(message);
  }

  public CannotRunException(String message, Throwable cause) {
    super(message, cause);
  }
}

package drowse.launcher;

/** Bad usage or a bad input file. The message names the cause; the exit code is 2. */
public final class BadInputException extends RuntimeException {
  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}

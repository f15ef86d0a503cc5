package drowse.launcher;

/** Drowse's own exit codes. Scripts depend on them. */
public final class ExitCode {
  public static final int OK = 0;
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;
  public static final int TIMED_OUT = 124;

  /** The code on which {@code git bisect run} skips a commit. */
  public static final int CANNOT_RUN = 125;

  private ExitCode() {}
}

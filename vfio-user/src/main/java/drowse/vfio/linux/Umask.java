package drowse.vfio.linux;

/** The process's file mode creation mask. */
public final class Umask {
  private Umask() {}

  /** Sets the mask and returns the one before. */
  public static int swap(int mask) {
    return Libc.UMASK.call(mask);
  }
}

package drowse.vfio.linux;

import java.io.IOException;

/** A failure with the error number that Linux gave, or that a client is to be given. */
public final class ErrnoException extends IOException {
  public static final int ENOENT = 2;
  public static final int EINTR = 4;
  public static final int EAGAIN = 11;
  private static final int ENOMEM = 12;
  public static final int EEXIST = 17;
  public static final int EINVAL = 22;
  private static final int ENFILE = 23;
  private static final int EMFILE = 24;
  public static final int ENOSPC = 28;
  public static final int ENOTSUP = 95;

  private final int errno;

  public ErrnoException(int errno, String message) {
    super(message);
    this.errno = errno;
  }

  public static ErrnoException invalid(String message) {
    return new ErrnoException(EINVAL, message);
  }

  /** Whether the host has run out of descriptors or memory. */
  public boolean isShortage() {
    return errno == ENOMEM || errno == ENFILE || errno == EMFILE;
  }

  public int errno() {
    return errno;
  }
}

package drowse.launcher;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.util.List;
import java.util.Objects;

/** Puts a failed file operation into words for the user. */
public final class IoErrors {
  private static final List<String> SHORTAGES =
      List.of(
          "Too many open files", "Cannot allocate memory", "No space left", "Disk quota exceeded");

  private IoErrors() {}

  /** The cause alone, such as "permission denied"; the caller names the file. */
  public static String reason(IOException failure) {
    return switch (failure) {
      case NoSuchFileException _ -> "no such file or directory";
      case AccessDeniedException _ -> "permission denied";
      case FileSystemException e when e.getReason() != null -> e.getReason();
      default -> Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    };
  }

  /** Whether a write failed only because its reader has left, as {@code head} does. */
  public static boolean isBrokenPipe(IOException failure) {
    return reason(failure).startsWith("Broken pipe");
  }

  /**
   * Whether the host's want of descriptors, memory or disk caused this, and not the user's input.
   */
  public static boolean isShortage(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof IOException e && SHORTAGES.stream().anyMatch(reason(e)::contains)) {
        return true;
      }
    }
    return false;
  }
}

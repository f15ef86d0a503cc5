package drowse.launcher.host;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** The time for which a process was ready to run while the host had no processor for it. */
public final class RunQueue {
  private RunQueue() {}

  /**
   * That of the thread which has waited longest so far; zero where the host keeps no count.
   *
   * @param process its folder in /proc
   */
  public static Duration waited(Path process) {
    long nanos = 0;
    try (DirectoryStream<Path> threads = Files.newDirectoryStream(process.resolve("task"))) {
      for (Path thread : threads) {
        nanos = Math.max(nanos, nanosOf(thread));
      }
    } catch (IOException | DirectoryIteratorException _) {
      return Duration.ZERO;
    }
    return Duration.ofNanos(nanos);
  }

  /** The second field, as in Linux's Documentation/scheduler/sched-stats.rst. */
  private static long nanosOf(Path thread) {
    try {
      return Long.parseLong(Files.readString(thread.resolve("schedstat")).split(" ", 3)[1]);
    } catch (IOException | NumberFormatException | IndexOutOfBoundsException _) {
      return 0;
    }
  }
}

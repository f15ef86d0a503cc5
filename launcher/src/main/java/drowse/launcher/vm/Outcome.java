package drowse.launcher.vm;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How one boot went.
 *
 * @param exitCode the command's, if it {@link Ending#EXITED}
 * @param problem in words, for any other ending
 * @param booted whether the guest got as far as talking to the host
 * @param poweredOff whether it shut down by itself after the command
 * @param obstructed whether a fault of the drive was in its way at the end
 * @param scriptLines the last line that a script began at its top level, then any that a function
 *     began since; none if that is not known
 * @param endNanos the drive's clock when the job ended, before any power-off
 * @param longestStall the longest that the host held up QEMU or the drive
 */
public record Outcome(
    Ending ending,
    int exitCode,
    String problem,
    boolean booted,
    boolean poweredOff,
    boolean obstructed,
    Testimony testimony,
    Log log,
    List<Integer> scriptLines,
    long endNanos,
    Duration longestStall) {

  /** What ended the job. */
  public enum Ending {
    EXITED,
    TIMED_OUT,
    /** The kernel panicked, or the guest powered off or rebooted early. */
    GUEST_DIED,
    /** QEMU or the drive failed, or the kernel lacks something: nothing was learned. */
    BROKEN,
    INTERRUPTED,
    /** Whoever read the command's output has gone, as in {@code drowse run ... | head}. */
    OUTPUT_CLOSED
  }

  /**
   * What the kernel said on its console.
   *
   * @param warnings the first line of each warning, oops or panic
   * @param driverOnStack whether a stack trace had a function of the NVMe driver
   */
  public record Log(
      List<String> warnings, List<String> tail, boolean ranOutOfMemory, boolean driverOnStack) {}

  /**
   * What the guest reported: failed assertions, a skip, and what it could not do here.
   *
   * @param missingOptions the kernel's options of which it found no sign
   */
  public record Testimony(
      List<String> failures,
      @Nullable String skipReason,
      @Nullable String whyUntestable,
      Set<String> missingOptions) {}
}

package drowse.launcher.scenario;

import drowse.launcher.vm.KernelReports;
import java.util.regex.Pattern;

/**
 * One reason why a scenario did not pass.
 *
 * @param key the same for two failures of one kind that have the same cause, though their times,
 *     addresses and counts differ
 * @param text for the user
 */
public record Failure(Kind kind, String key, String text) {
  private static final String REPORT = "kernel: ";
  private static final Pattern NUMBER =
      Pattern.compile("\\b(0x\\p{XDigit}++|\\p{XDigit}{8,}+\\b|\\d[\\d.]*+)");

  /** What went wrong. */
  public enum Kind {
    /** A {@code drowse} command in the script failed. */
    ASSERTION,
    EXIT_CODE,
    TIMEOUT,
    GUEST_DIED,
    KERNEL_REPORT,
    HOST_RULE,
    POWER_OFF_HANG,
    /** A warning or a broken rule that the header expects did not come. */
    UNMET,
    NOT_TESTED,
    BAD_FILE
  }

  static Failure ofReport(String firstLine) {
    return of(Kind.KERNEL_REPORT, REPORT + firstLine);
  }

  Failure withDetail(String line) {
    return new Failure(kind, key, text + "\n  " + line);
  }

  /** Whether the kernel has owned up to a bug, which no trouble with the machine excuses. */
  boolean isConclusive() {
    return kind == Kind.KERNEL_REPORT && KernelReports.provesBug(text.substring(REPORT.length()));
  }

  /** A failure whose key is its text without the numbers. */
  static Failure of(Kind kind, String text) {
    return new Failure(kind, NUMBER.matcher(text).replaceAll("N"), text);
  }
}

package drowse.launcher.vm;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Keeps what the guest's helper reports, over all the boots of a job. */
final class Witness {
  private static final int MOST_FAILURES = 100;

  /** The kernel's taint flags for a machine check, a bad page, an oops, a warning and a lock-up. */
  private static final long REPORTS = 1 << 4 | 1 << 5 | 1 << 7 | 1 << 9 | 1 << 14;

  private final List<String> failures = new ArrayList<>();
  private final Set<String> missingOptions = new HashSet<>();
  private @Nullable String skipReason;
  private @Nullable String whyUntestable;
  private boolean tainted;

  synchronized void failed(String message) {
    if (failures.size() < MOST_FAILURES) {
      failures.add(message);
    }
  }

  synchronized void skipped(String reason) {
    skipReason = reason;
  }

  synchronized void untestable(String cause) {
    whyUntestable = cause;
  }

  synchronized void lacks(String option) {
    missingOptions.add(option);
  }

  synchronized void noteTaint(long flags) {
    tainted |= (flags & REPORTS) != 0;
  }

  /** Whether the kernel says that it warned, even if the console was told not to show it. */
  synchronized boolean kernelWarned() {
    return tainted;
  }

  synchronized Outcome.Testimony testimony() {
    return new Outcome.Testimony(
        List.copyOf(failures), skipReason, whyUntestable, Set.copyOf(missingOptions));
  }
}

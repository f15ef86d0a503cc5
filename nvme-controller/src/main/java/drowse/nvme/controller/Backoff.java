package drowse.nvme.controller;

/**
 * How long to leave mapped doorbells unwatched: not at all while busy, longer as idleness lasts.
 */
public final class Backoff {
  private static final long SPIN_NANOS = 300_000;
  private static final long SHORTEST_CAP_NANOS = 420_000;
  private static final long LONGEST_CAP_NANOS = 2_000_000;

  /** Each look costs a thread wake-up, so a drive that is awake but long unused looks seldom. */
  private static final long UNUSED_AFTER_NANOS = 3_000_000_000L;

  private static final long UNUSED_PAUSE_NANOS = 1_500_000;

  private long lastWork;

  public void worked(long now) {
    lastWork = now;
  }

  public boolean isSpinning(long now) {
    return now - lastWork < SPIN_NANOS;
  }

  /**
   * On average half a pause adds to the next command, so it stays small beside the time to wake.
   */
  public long pause(long now, long wakeNanos) {
    long idle = now - lastWork;
    if (wakeNanos == 0 && idle >= UNUSED_AFTER_NANOS) {
      return UNUSED_PAUSE_NANOS;
    }
    return Math.min(idle / 8, Math.clamp(wakeNanos / 7, SHORTEST_CAP_NANOS, LONGEST_CAP_NANOS));
  }
}

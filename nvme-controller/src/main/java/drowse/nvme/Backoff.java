package drowse.nvme;

/**
 * How long to leave mapped doorbells unwatched: not at all while busy, longer as idleness lasts.
 */
final class Backoff {
  private static final long SPIN_NANOS = 300_000;
  private static final long SHORTEST_CAP_NANOS = 300_000;
  private static final long LONGEST_CAP_NANOS = 2_000_000;

  /** Each look costs a thread wake-up, so a drive that is long unused looks seldom. */
  private static final long UNUSED_AFTER_NANOS = 3_000_000_000L;

  private static final long UNUSED_PAUSE_NANOS = 1_500_000;

  private static final long WAKE_UP_LEAD_NANOS = 150_000;
  private static final long AWAKE_STEP_NANOS = 5_000;

  private long lastWork;

  /** A thread wakes late, so the end of a command's wait passes in steps too short to sleep. */
  static long approach(long nanosLeft) {
    return Math.max(nanosLeft - WAKE_UP_LEAD_NANOS, Math.min(nanosLeft, AWAKE_STEP_NANOS));
  }

  void worked(long now) {
    lastWork = now;
  }

  boolean isSpinning(long now) {
    return now - lastWork < SPIN_NANOS;
  }

  /**
   * On average half a pause adds to the next command, so it stays small beside the time to wake.
   */
  long pause(long now, long wakeNanos) {
    long idle = now - lastWork;
    long shortestCap = idle >= UNUSED_AFTER_NANOS ? UNUSED_PAUSE_NANOS : SHORTEST_CAP_NANOS;
    return Math.min(idle / 8, Math.clamp(wakeNanos / 8, shortestCap, LONGEST_CAP_NANOS));
  }
}

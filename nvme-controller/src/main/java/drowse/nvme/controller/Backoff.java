package drowse.nvme.controller;

/**
 * How long to leave mapped doorbells unwatched: not at all while busy, longer as idleness lasts.
 */
public final class Backoff {
  private static final long SPIN_NANOS = 300_000;
  private static final long SHORTEST_CAP_NANOS = 400_000;
  private static final long LONGEST_CAP_NANOS = 2_000_000;

  private long lastWork;

  public void worked(long now) {
    lastWork = now;
  }

  public boolean isSpinning(long now) {
    return now - lastWork < SPIN_NANOS;
  }

  /** A pause adds to the next command's latency, so it stays small beside the time to wake. */
  public long pause(long now, long wakeNanos) {
    return Math.min(
        (now - lastWork) / 8, Math.clamp(wakeNanos / 10, SHORTEST_CAP_NANOS, LONGEST_CAP_NANOS));
  }
}

package drowse.nvme.power;

import drowse.pcie.time.Timeline;

/** The clock behind feature 0Eh and the stamps in log 25h (NVMe 2.3 Figure 415). */
public final class Timestamp {
  private static final long MILLIS_MASK = (1L << 48) - 1;
  private static final long ORIGIN_HOST = 1L << 49;

  private final Timeline timeline;
  private long setAtNanos;
  private long millisThen;
  private long origin;

  public Timestamp(Timeline timeline) {
    this.timeline = timeline;
  }

  /** The eight bytes of the present time. */
  public long now() {
    return ((millisThen + (timeline.now() - setAtNanos) / 1_000_000) & MILLIS_MASK) | origin;
  }

  public void setByHost(long millis) {
    restart(millis, ORIGIN_HOST);
  }

  public void clear() {
    restart(0, 0);
  }

  private void restart(long millis, long newOrigin) {
    setAtNanos = timeline.now();
    millisThen = millis & MILLIS_MASK;
    origin = newOrigin;
  }
}

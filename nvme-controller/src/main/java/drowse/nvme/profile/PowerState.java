package drowse.nvme.profile;

/**
 * One power state: its descriptor (NVMe 2.3 Figure 329) and how the drive behaves in it.
 *
 * @param entryMicros ENLAT, unsigned 32-bit; likewise {@code exitMicros}
 * @param activeWorkload APW, 0 to 2
 */
public record PowerState(
    ScaledPower maxPower,
    boolean operational,
    long entryMicros,
    long exitMicros,
    Ranks ranks,
    ScaledPower idlePower,
    ScaledPower activePower,
    int activeWorkload,
    Draw draw,
    Performance performance) {

  /** RRT, RRL, RWT and RWL: 0 to 31, lower is better. */
  public record Ranks(int readThroughput, int readLatency, int writeThroughput, int writeLatency) {}

  /**
   * What the model draws without and with I/O: the descriptor's idle and active power where it
   * reports them, and never more than its maximum.
   */
  public record Draw(long idleMicrowatts, long activeMicrowatts) {}

  /** Media speed in bytes a second, zero for no limit, and the latency of each command. */
  public record Performance(
      long readBytesPerSecond,
      long writeBytesPerSecond,
      long readLatencyNanos,
      long writeLatencyNanos) {
    public static final Performance UNLIMITED = new Performance(0, 0, 0, 0);
  }
}

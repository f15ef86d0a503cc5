package drowse.nvme.power;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.faults.FaultEngine;
import drowse.nvme.profile.PowerState;
import drowse.pcie.time.Timeline;

/**
 * How long I/O takes. Transfers share one channel at the state's speed; latencies overlap, so a
 * deep queue hides them as on a real drive.
 */
public final class Media {
  /** Even a command that takes no time keeps the drive active this long. */
  private static final long LEAST_ACTIVE_NANOS = 10_000;

  /** What throttling divides when the profile sets no speed. */
  private static final long NOMINAL_BYTES_PER_SECOND = 4_000_000_000L;

  /** A fault can slow a full queue to centuries; this keeps the sums far from overflow. */
  private static final long LONGEST_BACKLOG_NANOS = 365 * 86_400 * Timeline.SECOND;

  private final Timeline timeline;
  private final PowerModel power;
  private final FaultEngine faults;
  private final AddedLatency.Counter waits = new AddedLatency.Counter();
  private long linkWait;
  private long channelFreeAt;
  private int readLatencyFactor = 1;

  public Media(Timeline timeline, PowerModel power, FaultEngine faults) {
    this.timeline = timeline;
    this.power = power;
    this.faults = faults;
  }

  /** Takes on a command, waking the drive if need be, and returns when it completes. */
  public long admit(boolean writing, long bytes) {
    PowerState.Performance rates = power.wake(DriveEvent.Cause.IO).performance();
    int divisor = power.throttleDivisor();
    long speed = writing ? rates.writeBytesPerSecond() : rates.readBytesPerSecond();
    if (speed == 0 && divisor > 1) {
      speed = NOMINAL_BYTES_PER_SECOND;
    }
    long transfer = speed == 0 ? 0 : Math.ceilDiv(bytes * Timeline.SECOND, speed);
    long latency =
        writing ? rates.writeLatencyNanos() : rates.readLatencyNanos() * readLatencyFactor;
    long now = timeline.now();
    waits.add(linkWait + Math.max(0, power.settledAt() - now));
    long start = Math.max(now, Math.max(channelFreeAt, power.settledAt()));
    channelFreeAt = start + Math.min(faults.stretch(transfer * divisor), LONGEST_BACKLOG_NANOS);
    channelFreeAt = Math.min(channelFreeAt, now + LONGEST_BACKLOG_NANOS);
    long done = channelFreeAt + faults.stretch(latency * divisor);
    power.workUntil(Math.max(done, start + LEAST_ACTIVE_NANOS), writing);
    return done;
  }

  /** A drive without the host memory it asked for reads its map from flash first. */
  public void setLackingHostMemory(boolean lacking) {
    readLatencyFactor = lacking ? 2 : 1;
  }

  public boolean lacksHostMemory() {
    return readLatencyFactor != 1;
  }

  /** The commands that come next have already waited this long for the link. */
  public void setLinkWait(long nanos) {
    linkWait = nanos;
  }

  public AddedLatency addedLatency() {
    return waits.read();
  }

  public void reset() {
    channelFreeAt = 0;
  }
}

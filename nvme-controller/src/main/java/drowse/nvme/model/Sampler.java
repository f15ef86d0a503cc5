package drowse.nvme.model;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.health.Lifetime;

/** Turns each second into a {@link DriveEvent.Sample}, leaving out those that say nothing new. */
final class Sampler {
  private final EventStream events;
  private final Lifetime lifetime;
  private long microwatts = -1;
  private long decikelvin;
  private long reads;
  private long writes;
  private long bytesRead;
  private long bytesWritten;

  Sampler(EventStream events, Lifetime lifetime) {
    this.events = events;
    this.lifetime = lifetime;
  }

  void passSecond(long meanMicrowatts, double kelvin) {
    long rounded = Math.round(kelvin * 10);
    if (meanMicrowatts == microwatts
        && rounded == decikelvin
        && lifetime.reads() == reads
        && lifetime.writes() == writes) {
      return;
    }
    microwatts = meanMicrowatts;
    decikelvin = rounded;
    events.emit(
        new DriveEvent.Sample(
            microwatts,
            (double) rounded / 10,
            lifetime.reads() - reads,
            lifetime.writes() - writes,
            lifetime.bytesRead() - bytesRead,
            lifetime.bytesWritten() - bytesWritten));
    countFromHere();
  }

  void countFromHere() {
    reads = lifetime.reads();
    writes = lifetime.writes();
    bytesRead = lifetime.bytesRead();
    bytesWritten = lifetime.bytesWritten();
  }
}

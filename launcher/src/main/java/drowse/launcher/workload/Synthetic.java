package drowse.launcher.workload;

import java.time.Duration;
import java.util.Random;

/** Made-up workloads, for a first look. Each has the same commands on every machine. */
enum Synthetic {
  /** A journal's commit now and then. */
  IDLE(60, 20_000, 6, 5),
  /** Bursts of mostly reads, with pauses from milliseconds to many seconds. */
  DESKTOP(60, 1_500, 25, 65),
  /** Headers read and objects written, with short pauses. */
  BUILD(10, 120, 40, 55);

  private static final int PAGE = 4096;
  private static final int MOST_PAGES = 32;
  private static final long MEAN_GAP_NANOS = 400_000;

  /** Of the pauses' logarithm: one in six is under a fifth of the median. */
  private static final double SPREAD = 1.6;

  private final int minutes;
  private final int meanPauseMillis;
  private final int meanBurst;
  private final int readPercent;

  Synthetic(int minutes, int meanPauseMillis, int meanBurst, int readPercent) {
    this.minutes = minutes;
    this.meanPauseMillis = meanPauseMillis;
    this.meanBurst = meanBurst;
    this.readPercent = readPercent;
  }

  /** Returns how long it lasts. */
  long play(Workload.Sink sink) {
    // Random's algorithm and StrictMath's results are fixed by their specifications.
    Random random = new Random(name().hashCode());
    long end = Duration.ofMinutes(minutes).toNanos();
    long now = pause(random);
    while (now < end) {
      for (long left = 1 + around(meanBurst - 1, random); left > 0 && now < end; left--) {
        int pages = 1 + random.nextInt(1 + random.nextInt(MOST_PAGES));
        sink.command(now, random.nextInt(100) >= readPercent, pages * PAGE);
        now += around(MEAN_GAP_NANOS, random);
      }
      now += pause(random);
    }
    return end;
  }

  private long pause(Random random) {
    return (long)
        (meanPauseMillis
            * 1e6
            * StrictMath.exp(SPREAD * random.nextGaussian() - SPREAD * SPREAD / 2));
  }

  private static long around(long mean, Random random) {
    return (long) (-mean * StrictMath.log(1 - random.nextDouble()));
  }
}

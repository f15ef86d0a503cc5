package drowse.launcher.replay;

import drowse.nvme.power.PowerMeasurement;
import java.util.Arrays;
import java.util.List;

/** Seconds by their mean power, in the 250 mW bins of log 25h. */
public record Histogram(List<Long> bins, long overflow) {
  /** Counts a run's seconds from its samples, each of which also stands for those left out. */
  static final class Counter {
    private static final int MAX_BINS = 4096;
    private static final long SECOND = 1_000_000_000;

    private final long[] seconds = new long[MAX_BINS + 1];
    private int used;
    private int lastBin = -1;
    private long lastNanos;

    void sample(long nanos, long microwatts) {
      repeatUntil(nanos - SECOND / 2);
      lastBin = (int) Math.min(microwatts / PowerMeasurement.BIN_MICROWATTS, MAX_BINS);
      lastNanos = nanos;
      used = Math.max(used, Math.min(lastBin + 1, MAX_BINS));
      seconds[lastBin]++;
    }

    Histogram finish(long nanos) {
      repeatUntil(nanos);
      return new Histogram(Arrays.stream(seconds, 0, used).boxed().toList(), seconds[MAX_BINS]);
    }

    private void repeatUntil(long nanos) {
      if (lastBin >= 0 && nanos > lastNanos) {
        seconds[lastBin] += (nanos - lastNanos) / SECOND;
      }
    }
  }
}

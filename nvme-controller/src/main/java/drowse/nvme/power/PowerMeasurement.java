package drowse.nvme.power;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.ScaledPower;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.retained.Retainer;
import drowse.pcie.time.Timeline;
import java.util.Arrays;
import java.util.List;

/** The data of log 25h, collected as feature 25h directs (NVMe 2.3 §8.1.19.1). */
public final class PowerMeasurement implements Retainer {
  public static final int BIN_MICROWATTS = 250_000;

  /** The histogram reaches this far past the hungriest state. */
  private static final int SPARE_BINS = 4;

  private static final long MAX_MICROWATTS = 2_000_000_000;
  private static final long MAX_TIMESTAMP = (1L << 52) - 1;

  private final Timestamp timestamp;
  private final EventStream events;
  private final IntervalMeter meter;
  private final long[] bins;
  private final long mostPerBin;
  private boolean running;
  private boolean paused = true;
  private int generation;
  private int stopMinutes;
  private long count;
  private long overflow;
  private long sumMicrowatts;
  private long maxMicrowatts;
  private long maxTimestamp;
  private long stopTimestamp;
  private boolean gapOwed;
  private boolean nonContiguous;

  public PowerMeasurement(
      List<PowerState> states,
      Timeline timeline,
      EnergyLedger ledger,
      Timestamp timestamp,
      EventStream events) {
    this.timestamp = timestamp;
    this.events = events;
    meter = new IntervalMeter(timeline, ledger, this::log);
    long most = states.stream().mapToLong(s -> s.maxPower().microwatts()).max().orElseThrow();
    bins = new long[(int) (most / BIN_MICROWATTS) + 1 + SPARE_BINS];
    mostPerBin = RetainedState.MAX_COUNT / (bins.length + 1);
  }

  /** Starts afresh, to stop by itself after this many minutes of intervals; zero for never. */
  public void start(int minutes) {
    Arrays.fill(bins, 0);
    count = 0;
    overflow = 0;
    sumMicrowatts = 0;
    maxMicrowatts = 0;
    maxTimestamp = 0;
    gapOwed = false;
    nonContiguous = false;
    running = true;
    stopMinutes = minutes;
    generation = (generation + 1) & 0xff;
    meter.start();
  }

  public void stop() {
    if (running) {
      running = false;
      stopMinutes = 0;
      stopTimestamp = timestamp.now();
      meter.stop();
    }
  }

  /** The drive shut down or lost power. */
  public void pause() {
    paused = true;
    gapOwed = running;
    meter.stop();
  }

  public void resume() {
    if (paused && running) {
      meter.start();
    }
    paused = false;
  }

  public boolean isPaused() {
    return paused;
  }

  public boolean isRunning() {
    return running;
  }

  public int generation() {
    return generation;
  }

  public int stopMinutes() {
    return stopMinutes;
  }

  public int minutesLeft() {
    return stopMinutes == 0 ? 0 : stopMinutes - (int) (count / 60);
  }

  public long count() {
    return count;
  }

  public long overflow() {
    return overflow;
  }

  public boolean isNonContiguous() {
    return nonContiguous;
  }

  public ScaledPower maximum() {
    return count == 0 ? ScaledPower.NOT_REPORTED : ScaledPower.nearest(maxMicrowatts);
  }

  public ScaledPower average() {
    ScaledPower mean = count == 0 ? maximum() : ScaledPower.nearest(sumMicrowatts / count);
    // Where the scale changes, the maximum can round down past a mean that did not.
    return mean.microwatts() > maximum().microwatts() ? maximum() : mean;
  }

  public long maxTimestamp() {
    return maxTimestamp;
  }

  public long stopTimestamp() {
    return stopTimestamp;
  }

  public int binCapacity() {
    return bins.length;
  }

  /** From 0 W to the highest bin in use; all of them if every interval overflowed. */
  public long[] histogram() {
    int used = bins.length;
    while (used > 0 && bins[used - 1] == 0) {
      used--;
    }
    return Arrays.copyOf(bins, used == 0 && overflow > 0 ? bins.length : used);
  }

  @Override
  public void save(RetainedState state) {
    state.putFlag("measurement.running", running);
    state.put("measurement.generation", generation);
    state.put("measurement.stop-minutes", stopMinutes);
    state.put(
        "measurement.bins", Arrays.stream(histogram()).map(n -> Math.min(n, mostPerBin)).toArray());
    state.put("measurement.overflow", Math.min(overflow, mostPerBin));
    state.put("measurement.sum-uw", sumMicrowatts);
    state.put("measurement.max-uw", maxMicrowatts);
    state.put("measurement.max-timestamp", maxTimestamp);
    state.put("measurement.stop-timestamp", stopTimestamp);
    state.putFlag("measurement.non-contiguous", nonContiguous);
  }

  @Override
  public void restore(RetainedState state) {
    long[] stored = state.list("measurement.bins", mostPerBin);
    if (stored.length > bins.length) {
      throw RetainedState.invalid("measurement.bins");
    }
    System.arraycopy(stored, 0, bins, 0, stored.length);
    overflow = state.number("measurement.overflow", mostPerBin);
    count = Arrays.stream(bins).sum() + overflow;
    running = state.flag("measurement.running");
    generation = (int) state.number("measurement.generation", 0xff);
    stopMinutes = (int) state.number("measurement.stop-minutes", running ? 0xffff : 0);
    if (stopMinutes != 0 && count >= stopMinutes * 60L) {
      throw RetainedState.invalid("measurement.stop-minutes");
    }
    sumMicrowatts = state.count("measurement.sum-uw");
    maxMicrowatts = state.number("measurement.max-uw", MAX_MICROWATTS);
    maxTimestamp = state.number("measurement.max-timestamp", MAX_TIMESTAMP);
    stopTimestamp = state.number("measurement.stop-timestamp", MAX_TIMESTAMP);
    nonContiguous = state.flag("measurement.non-contiguous");
    gapOwed = running;
  }

  private void log(long microwatts) {
    if (count == 0 || microwatts > maxMicrowatts) {
      maxMicrowatts = microwatts;
      maxTimestamp = timestamp.now();
    }
    long bin = microwatts / BIN_MICROWATTS;
    if (bin < bins.length) {
      bins[(int) bin]++;
    } else {
      overflow++;
    }
    sumMicrowatts += microwatts;
    count++;
    nonContiguous |= gapOwed;
    if (count == stopMinutes * 60L) {
      stop();
      events.emit(new DriveEvent.MeasurementEnded());
    }
  }
}

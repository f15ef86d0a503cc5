package drowse.pcie.time;

import java.time.Duration;

/** Ties a {@link Timeline} to a clock. Everything on one board shares one. */
public final class DeviceClock {
  private static final Duration MAX_ADVANCE = Duration.ofDays(90);
  private static final Duration MAX_AGE = Duration.ofDays(100 * 365);

  private static final int STEPS_PER_SLICE = 5_000;

  private final NanoClock source;
  private final Timeline timeline = new Timeline();
  private long sourceAtZero;

  /** Its time starts now, at zero. */
  public DeviceClock(NanoClock source) {
    this.source = source;
    sourceAtZero = source.nanoTime();
  }

  public Timeline timeline() {
    return timeline;
  }

  /** Runs the timers that have fallen due, and returns the time. */
  public long catchUp() {
    timeline.advanceTo(source.nanoTime() - sourceAtZero);
    return timeline.now();
  }

  /** Throws {@link IllegalArgumentException} if the clock cannot move forward by this much. */
  public void checkAdvance(Duration duration) {
    if (duration.isNegative() || duration.compareTo(MAX_ADVANCE) > 0) {
      throw new IllegalArgumentException(
          "the clock moves forward by at most " + MAX_ADVANCE.toDays() + " days at a time");
    }
    if (duration.plusNanos(catchUp()).compareTo(MAX_AGE) > 0) {
      throw new IllegalArgumentException("the clock cannot go past 100 years");
    }
  }

  /**
   * Moves ahead of the source, running all that falls due on the way. It stops after a slice of
   * work, so that the thread can serve others, and returns the nanoseconds still to go.
   */
  public long advance(long nanos) {
    long start = catchUp();
    long end = start + nanos;
    for (int step = 0; step < STEPS_PER_SLICE && timeline.now() < end; step++) {
      timeline.advanceTo(Math.min(end, timeline.nextDeadline()));
    }
    sourceAtZero -= timeline.now() - start;
    return end - timeline.now();
  }
}

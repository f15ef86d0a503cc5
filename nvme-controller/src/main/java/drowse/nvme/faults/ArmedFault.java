package drowse.nvme.faults;

import drowse.pcie.time.Timeline;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/** A fault in a drive, with what it has counted so far. */
final class ArmedFault {
  final Fault fault;
  final Timeline.Timer dwell;
  final Timeline.Timer cure;
  long firings;
  boolean active;

  private final SplittableRandom random;
  private long occurrences;

  ArmedFault(
      Fault fault, Timeline timeline, Consumer<ArmedFault> dwelt, Consumer<ArmedFault> timedOut) {
    this.fault = fault;
    random = new SplittableRandom(fault.odds().seed());
    dwell = timeline.newTimer(() -> dwelt.accept(this));
    cure = timeline.newTimer(() -> timedOut.accept(this));
  }

  /** Counts one occurrence of the trigger and says whether it fires. */
  boolean firesNow() {
    Fault.Odds odds = fault.odds();
    return !active
        && firings < odds.times()
        && ++occurrences > odds.skip()
        && random.nextDouble() < odds.chance();
  }
}

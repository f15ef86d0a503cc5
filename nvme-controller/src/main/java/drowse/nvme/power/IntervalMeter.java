package drowse.nvme.power;

import drowse.pcie.time.Timeline;
import java.util.function.LongConsumer;

/** Reports the mean draw of each whole second since it was started (NVMe 2.3 §8.1.19). */
public final class IntervalMeter {
  private final EnergyLedger ledger;
  private final LongConsumer microwatts;
  private final Timeline.Timer timer;
  private long startFemtojoules;

  public IntervalMeter(Timeline timeline, EnergyLedger ledger, LongConsumer microwatts) {
    this.ledger = ledger;
    this.microwatts = microwatts;
    timer = timeline.newTimer(this::endInterval);
  }

  /** Begins a new second now, dropping any part of one. */
  public void start() {
    startFemtojoules = ledger.wrappingFemtojoules();
    timer.setAfter(Timeline.SECOND);
  }

  public void stop() {
    timer.cancel();
  }

  private void endInterval() {
    long femtojoules = ledger.wrappingFemtojoules() - startFemtojoules;
    start();
    microwatts.accept(femtojoules / Timeline.SECOND);
  }
}

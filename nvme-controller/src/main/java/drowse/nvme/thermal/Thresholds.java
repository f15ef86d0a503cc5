package drowse.nvme.thermal;

import drowse.nvme.profile.ThermalTraits;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.retained.Retainer;

/** One sensor's thresholds, and the time spent hot (NVMe 2.3 §5.2.26.1.3). */
public final class Thresholds implements Retainer {
  /** TMPTHMH: the most that its three bits can say. */
  public static final int MAX_HYSTERESIS = 7;

  /** A threshold and how far back past it the temperature must come. */
  public record Threshold(int kelvin, int hysteresis) {}

  private final ThermalTraits traits;
  private Threshold over = new Threshold(0xffff, 0);
  private Threshold under = new Threshold(0, 0);
  private boolean tooHot;
  private boolean tooCold;
  private long warningSeconds;
  private long criticalSeconds;

  public Thresholds(ThermalTraits traits) {
    this.traits = traits;
  }

  /** A threshold that changes starts afresh, without the old one's hysteresis. */
  void set(Threshold newOver, Threshold newUnder) {
    tooHot &= newOver.kelvin == over.kelvin;
    tooCold &= newUnder.kelvin == under.kelvin;
    over = newOver;
    under = newUnder;
  }

  /** Takes a reading, and says whether it ends an excursion that hysteresis had prolonged. */
  boolean read(int kelvin) {
    boolean hadHysteresis = (tooHot && over.hysteresis > 0) || (tooCold && under.hysteresis > 0);
    tooHot = kelvin >= over.kelvin - (tooHot ? over.hysteresis : 0);
    tooCold = kelvin <= under.kelvin + (tooCold ? under.hysteresis : 0);
    return hadHysteresis && !isCrossed();
  }

  boolean isCrossed() {
    return tooHot || tooCold;
  }

  void passOperationalSecond(int kelvin) {
    int warning = traits.warningKelvin();
    if (traits.criticalKelvin() != 0 && kelvin >= traits.criticalKelvin()) {
      criticalSeconds++;
    } else if (warning != 0 && (kelvin >= warning || (tooHot && over.kelvin == warning))) {
      warningSeconds++;
    }
  }

  public long warningMinutes() {
    return warningSeconds / 60;
  }

  public long criticalMinutes() {
    return criticalSeconds / 60;
  }

  @Override
  public void save(RetainedState state) {
    state.put("thermal.warning-seconds", warningSeconds);
    state.put("thermal.critical-seconds", criticalSeconds);
  }

  @Override
  public void restore(RetainedState state) {
    warningSeconds = state.count("thermal.warning-seconds");
    criticalSeconds = state.count("thermal.critical-seconds");
  }
}

package drowse.launcher.profile;

import drowse.nvme.profile.Capability;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.ScaledPower;
import drowse.nvme.profile.ThermalTraits;
import java.util.List;

/** The defaults that follow from other keys. Stored profiles rely on these staying put. */
public final class Defaults {
  /** The heat of a drive that draws little and whose profile says nothing of it. */
  public static final ThermalTraits THERMAL =
      new ThermalTraits(
          ProfileKeys.AMBIENT.byDefault(),
          8,
          ProfileKeys.TIME_CONSTANT.byDefault(),
          ProfileKeys.WARNING.byDefault(),
          ProfileKeys.CRITICAL.byDefault(),
          ProfileKeys.MANAGED_MIN.byDefault(),
          ProfileKeys.MANAGED_MAX.byDefault(),
          ProfileKeys.SENSORS.byDefault());

  private static final int IDLE_PERCENT = 15;
  private static final int ACTIVE_PERCENT = 90;
  private static final int ASLEEP_PERCENT = 80;
  private static final int KELVIN_BELOW_WARNING = 5;

  private Defaults() {}

  /** Everything that suits the states, but for two ways of doing I/O that few drives offer. */
  static boolean offers(Capability capability, List<PowerState> states) {
    return switch (capability) {
      case SHADOW_DOORBELLS, SGL -> false;
      case APST, PERMISSIVE_MODE -> !states.stream().allMatch(PowerState::operational);
      default -> true;
    };
  }

  /** The reported powers, else shares of the maximum; always in order and within the maximum. */
  static PowerState.Draw draw(
      ScaledPower max, boolean operational, ScaledPower idlePower, ScaledPower activePower) {
    long limit = max.microwatts();
    // A value of zero means "not reported", whatever its scale.
    long idle = Math.min(idlePower.microwatts(), limit);
    long active = Math.min(activePower.microwatts(), limit);
    if (!operational) {
      long asleep = idle > 0 ? idle : limit * ASLEEP_PERCENT / 100;
      return new PowerState.Draw(asleep, asleep);
    }
    active = Math.max(idle, active > 0 ? active : limit * ACTIVE_PERCENT / 100);
    return new PowerState.Draw(
        idle > 0 ? idle : Math.min(active, limit * IDLE_PERCENT / 100), active);
  }

  /** Cooling good enough that full load stays under the warning temperature. */
  static double kelvinPerWatt(double peakWatts, double ambientKelvin, int warningKelvin) {
    int warning = warningKelvin == 0 ? THERMAL.warningKelvin() : warningKelvin;
    double headroom = Math.max(1, warning - KELVIN_BELOW_WARNING - ambientKelvin);
    double capped = Math.min(headroom, 100) / peakWatts;
    return Math.clamp(Math.floor(capped * 10) / 10, 0.1, THERMAL.kelvinPerWatt());
  }
}

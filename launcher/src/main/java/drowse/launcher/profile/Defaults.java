package drowse.launcher.profile;

import drowse.nvme.profile.Capability;
import drowse.nvme.profile.PowerState;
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

  private static final int KELVIN_BELOW_WARNING = 5;

  private Defaults() {}

  /**
   * Everything that suits the states, but for two ways of doing I/O that few drives offer, and for
   * what is newer than format 1: a stored profile that does not name it must not gain it.
   */
  static boolean offers(Capability capability, List<PowerState> states) {
    return switch (capability) {
      case SHADOW_DOORBELLS, SGL, SELF_TEST, SUBSYSTEM_RESET -> false;
      case APST, PERMISSIVE_MODE -> !states.stream().allMatch(PowerState::operational);
      default -> true;
    };
  }

  /** Cooling good enough that full load stays under the warning temperature. */
  static double kelvinPerWatt(double peakWatts, double ambientKelvin, int warningKelvin) {
    int warning = warningKelvin == 0 ? THERMAL.warningKelvin() : warningKelvin;
    double headroom = Math.max(1, warning - KELVIN_BELOW_WARNING - ambientKelvin);
    double capped = Math.min(headroom, 100) / peakWatts;
    return Math.clamp(Math.floor(capped * 10) / 10, 0.1, THERMAL.kelvinPerWatt());
  }
}

package drowse.nvme.features;

import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.Status;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.ThermalTraits;
import drowse.nvme.thermal.ThermalModel;
import drowse.nvme.thermal.Thresholds;
import java.util.Arrays;

/** Feature 04h (NVMe 2.3 §5.2.26.1.3): over, then under, for each sensor from the composite on. */
final class TemperatureThresholdFeature extends Feature {
  private static final int OVER = 0;
  private static final int UNDER = 1;
  private static final int SIDES = 2;
  private static final int ALL_SENSORS = 0xf;
  private static final int KELVIN_AND_HYSTERESIS = 0x01c0_ffff;

  private final ThermalModel thermal;
  private final int maxHysteresis;

  TemperatureThresholdFeature(DriveProfile profile, ThermalModel thermal) {
    super(0x04, "temperature-threshold", Retention.SAVED_VALUE, defaults(profile.thermal()));
    this.thermal = thermal;
    maxHysteresis = profile.has(Capability.TEMPERATURE_HYSTERESIS) ? Thresholds.MAX_HYSTERESIS : 0;
  }

  @Override
  int[] decode(Command command, int[] old) {
    int[] value = changed(old, command);
    Status.INVALID_FIELD.unless(canHold(value));
    return value;
  }

  @Override
  boolean canHold(int[] value) {
    return Arrays.stream(value)
        .allMatch(
            dword ->
                (dword & ~KELVIN_AND_HYSTERESIS) == 0
                    && threshold(dword).hysteresis() <= maxHysteresis);
  }

  @Override
  int[] toSave(Command command, int[] value) {
    return changed(savedOrDefault(), command);
  }

  @Override
  void apply() {
    for (int at = 0; at < current.length; at += SIDES) {
      thermal.setThresholds(
          at / SIDES, threshold(current[at + OVER]), threshold(current[at + UNDER]));
    }
    thermal.react();
  }

  @Override
  int encode(Command command, int[] value) {
    Status.INVALID_FIELD.unless(sensor(command) * SIDES < value.length);
    return side(command) << 20
        | sensor(command) << 16
        | value[sensor(command) * SIDES + side(command)];
  }

  private static int[] changed(int[] old, Command command) {
    boolean all = sensor(command) == ALL_SENSORS;
    Status.INVALID_FIELD.unless(all || sensor(command) * SIDES < old.length);
    int[] value = old.clone();
    for (int at = side(command); at < value.length; at += SIDES) {
      if (all || at / SIDES == sensor(command)) {
        value[at] = command.dword11() & KELVIN_AND_HYSTERESIS;
      }
    }
    return value;
  }

  private static int[] defaults(ThermalTraits traits) {
    int[] value = new int[(1 + traits.sensors()) * SIDES];
    Arrays.setAll(value, at -> at % SIDES == OVER ? 0xffff : 0);
    value[OVER] = traits.warningKelvin() == 0 ? 0xffff : traits.warningKelvin();
    return value;
  }

  private static int sensor(Command command) {
    return Bits.field(command.dword11(), 19, 16);
  }

  private static int side(Command command) {
    int side = Bits.field(command.dword11(), 21, 20);
    Status.INVALID_FIELD.unless(side <= UNDER);
    return side;
  }

  private static Thresholds.Threshold threshold(int dword) {
    return new Thresholds.Threshold(Bits.field(dword, 15, 0), Bits.field(dword, 24, 22));
  }
}

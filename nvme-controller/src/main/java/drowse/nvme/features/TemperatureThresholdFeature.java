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

/** Feature 04h (NVMe 2.3 §5.2.26.1.3), for the composite sensor: over, then under. */
final class TemperatureThresholdFeature extends Feature {
  private static final int OVER = 0;
  private static final int UNDER = 1;
  private static final int COMPOSITE = 0;
  private static final int ALL_SENSORS = 0xf;
  private static final int KELVIN_AND_HYSTERESIS = 0x01c0_ffff;

  private final ThermalModel thermal;
  private final int maxHysteresis;

  TemperatureThresholdFeature(DriveProfile profile, ThermalModel thermal) {
    super(0x04, "temperature-threshold", Retention.SAVED_VALUE, defaultOver(profile.thermal()), 0);
    this.thermal = thermal;
    maxHysteresis = profile.has(Capability.TEMPERATURE_HYSTERESIS) ? Thresholds.MAX_HYSTERESIS : 0;
  }

  @Override
  int[] decode(Command command, int[] old) {
    Status.INVALID_FIELD.unless(sensor(command) == COMPOSITE || sensor(command) == ALL_SENSORS);
    int[] value = with(old, side(command), command.dword11() & KELVIN_AND_HYSTERESIS);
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
    return with(savedOrDefault(), side(command), value[side(command)]);
  }

  @Override
  void apply() {
    thermal.setThresholds(threshold(current[OVER]), threshold(current[UNDER]));
  }

  @Override
  int encode(Command command, int[] value) {
    Status.INVALID_FIELD.unless(sensor(command) == COMPOSITE);
    return side(command) << 20 | value[side(command)];
  }

  private static int defaultOver(ThermalTraits traits) {
    return traits.warningKelvin() == 0 ? 0xffff : traits.warningKelvin();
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

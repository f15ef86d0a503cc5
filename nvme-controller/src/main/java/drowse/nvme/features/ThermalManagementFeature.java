package drowse.nvme.features;

import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.Status;
import drowse.nvme.profile.ThermalTraits;
import drowse.nvme.thermal.ThermalModel;

/** Feature 10h (NVMe 2.3 §5.2.26.1.9): TMT1 in the upper half, TMT2 in the lower. */
final class ThermalManagementFeature extends Feature {
  private final ThermalModel thermal;
  private final ThermalTraits traits;

  ThermalManagementFeature(ThermalTraits traits, ThermalModel thermal) {
    super(0x10, "thermal-management", Retention.CURRENT_VALUE, 0);
    this.thermal = thermal;
    this.traits = traits;
  }

  @Override
  int[] decode(Command command, int[] old) {
    int[] value = {command.dword11()};
    Status.INVALID_FIELD.unless(canHold(value));
    return value;
  }

  @Override
  boolean canHold(int[] value) {
    return isAllowed(light(value))
        && isAllowed(heavy(value))
        && (heavy(value) == 0 || light(value) < heavy(value));
  }

  @Override
  void apply() {
    thermal.setThrottleTemperatures(light(current), heavy(current));
  }

  private boolean isAllowed(int kelvin) {
    return kelvin == 0
        || (kelvin >= traits.minManagedKelvin() && kelvin <= traits.maxManagedKelvin());
  }

  private static int light(int[] value) {
    return Bits.field(value[0], 31, 16);
  }

  private static int heavy(int[] value) {
    return Bits.field(value[0], 15, 0);
  }
}

package drowse.nvme.features;

import drowse.nvme.command.Command;
import drowse.nvme.command.Completion;
import drowse.nvme.command.Status;
import drowse.nvme.power.PowerModel;
import drowse.nvme.profile.ScaledPower;

/** Feature 23h (NVMe 2.3 §5.2.26.1.25): a power word in dword 13. */
final class PowerLimitFeature extends Feature {
  private final PowerModel power;

  PowerLimitFeature(PowerModel power) {
    super(0x23, "power-limit", Retention.SAVED_VALUE, 0);
    this.power = power;
  }

  @Override
  int[] decode(Command command, int[] old) {
    ScaledPower limit = ScaledPower.ofWord(command.dword13());
    Status.INVALID_FIELD.unless(limit.value() == 0 || limit.isReported());
    Status.INVALID_POWER_LIMIT.unless(power.states().allows(limit.microwatts()));
    return new int[] {limit.word()};
  }

  @Override
  boolean canHold(int[] value) {
    ScaledPower limit = ScaledPower.ofWord(value[0]);
    return limit.word() == value[0] && power.states().allows(limit.microwatts());
  }

  @Override
  int argument(Command command) {
    return command.dword13();
  }

  @Override
  void apply() {
    power.setLimit(ScaledPower.ofWord(current[0]).microwatts());
  }

  @Override
  Completion completion() {
    return Completion.okAt(power.settledAt());
  }
}

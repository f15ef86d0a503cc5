package drowse.nvme.features;

import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.Completion;
import drowse.nvme.command.Status;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.power.PowerModel;

/** Feature 02h (NVMe 2.3 §5.2.26.1.2). It holds the state by its number in the profile. */
final class PowerManagementFeature extends Feature {
  private static final int STATE = 0;
  private static final int HINT = 1;
  private static final int LAST_HINT = 2;

  private final PowerModel power;

  PowerManagementFeature(PowerModel power, int defaultState) {
    super(0x02, "power-management", Retention.SAVED_VALUE, defaultState, 0);
    this.power = power;
  }

  @Override
  int[] decode(Command command, int[] old) {
    int[] value = {
      power.states().fromHost(Bits.field(command.dword11(), 4, 0)),
      Bits.field(command.dword11(), 7, 5)
    };
    Status.INVALID_FIELD.unless(canHold(value));
    return value;
  }

  @Override
  boolean canHold(int[] value) {
    return value[STATE] >= 0
        && value[STATE] < power.states().size()
        && value[HINT] >= 0
        && value[HINT] <= LAST_HINT;
  }

  @Override
  void apply() {
    power.setByHost(current[STATE]);
  }

  @Override
  void reset(DriveEvent.ResetKind kind) {
    current = savedOrDefault();
    power.resetTo(current[STATE], defaults[STATE]);
  }

  @Override
  int[] present() {
    return with(current, STATE, power.state());
  }

  @Override
  int encode(Command command, int[] value) {
    return value[HINT] << 5 | power.states().toHost(value[STATE]);
  }

  @Override
  Completion completion() {
    return Completion.okAt(power.settledAt());
  }
}

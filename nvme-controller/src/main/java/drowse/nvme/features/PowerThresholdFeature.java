package drowse.nvme.features;

import drowse.nvme.async.AsyncEventKind;
import drowse.nvme.async.AsyncEvents;
import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.Status;
import drowse.nvme.power.IntervalPower;
import drowse.nvme.profile.ScaledPower;

/** Feature 24h (NVMe 2.3 §5.2.26.1.26): one event when a second's mean reaches a power. */
final class PowerThresholdFeature extends Feature {
  private static final int ENABLE = 1 << 31;
  private static final int POWER_WORD = 0x3_ffff;

  private final AsyncEvents asyncEvents;

  PowerThresholdFeature(IntervalPower intervals, AsyncEvents asyncEvents) {
    super(0x24, "power-threshold", Retention.SAVED_VALUE, 0);
    this.asyncEvents = asyncEvents;
    intervals.addListener(this::compare);
  }

  @Override
  int[] decode(Command command, int[] old) {
    int[] value = {command.dword11() & (ENABLE | POWER_WORD)};
    int measurementType = Bits.field(command.dword11(), 23, 20);
    Status.INVALID_FIELD.unless(measurementType == 0 && canHold(value));
    return value;
  }

  @Override
  boolean canHold(int[] value) {
    return (value[0] & ~(ENABLE | POWER_WORD)) == 0
        && ((value[0] & ENABLE) == 0 || ScaledPower.ofWord(value[0]).isReported());
  }

  @Override
  void apply() {
    asyncEvents.withdraw(AsyncEventKind.POWER_THRESHOLD);
  }

  private void compare(long microwatts) {
    if ((current[0] & ENABLE) != 0 && microwatts >= ScaledPower.ofWord(current[0]).microwatts()) {
      asyncEvents.raise(
          AsyncEventKind.POWER_THRESHOLD,
          ScaledPower.nearest(microwatts).word(),
          () -> current = new int[] {current[0] & ~ENABLE});
    }
  }
}

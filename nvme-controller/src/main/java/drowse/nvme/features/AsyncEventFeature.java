package drowse.nvme.features;

import drowse.nvme.async.AsyncEventKind;
import drowse.nvme.async.AsyncEvents;
import drowse.nvme.command.Command;
import drowse.nvme.command.Status;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.thermal.ThermalModel;

/** Feature 0Bh (NVMe 2.3 §5.2.26.1.5). */
final class AsyncEventFeature extends Feature {
  private static final int CRITICAL_WARNINGS = 0xff;

  private final int supported;
  private final AsyncEvents asyncEvents;
  private final ThermalModel thermal;
  private int applied;

  AsyncEventFeature(DriveProfile profile, AsyncEvents asyncEvents, ThermalModel thermal) {
    super(0x0b, "async-events", Retention.NOTHING, 0);
    supported = CRITICAL_WARNINGS | AsyncEventKind.optionalEvents(profile);
    this.asyncEvents = asyncEvents;
    this.thermal = thermal;
  }

  @Override
  int[] decode(Command command, int[] old) {

    Status.INVALID_FIELD.unless((command.dword11() & ~supported) == 0);
    return new int[] {command.dword11()};
  }

  @Override
  void apply() {
    int newlyEnabled = current[0] & ~applied;
    applied = current[0];
    asyncEvents.enable(applied);
    if ((newlyEnabled & AsyncEventKind.TEMPERATURE.enableBit()) != 0 && thermal.isWarning()) {
      asyncEvents.raise(AsyncEventKind.TEMPERATURE);
    }
  }
}

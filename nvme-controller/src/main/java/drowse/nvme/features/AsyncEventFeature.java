package drowse.nvme.features;

import drowse.nvme.async.AsyncEventKind;
import drowse.nvme.command.Command;
import drowse.nvme.command.Status;
import drowse.nvme.model.Model;

/** Feature 0Bh (NVMe 2.3 §5.2.26.1.5). */
final class AsyncEventFeature extends Feature {
  private static final int CRITICAL_WARNINGS = 0xff;

  private final Model model;
  private int applied;

  AsyncEventFeature(Model model) {
    super(0x0b, "async-events", Retention.NOTHING, 0);
    this.model = model;
  }

  @Override
  int[] decode(Command command, int[] old) {
    int supported = CRITICAL_WARNINGS | AsyncEventKind.optionalEvents(model.profile);
    Status.INVALID_FIELD.unless((command.dword11() & ~supported) == 0);
    return new int[] {command.dword11()};
  }

  @Override
  void apply() {
    int newlyEnabled = current[0] & ~applied;
    applied = current[0];
    model.asyncEvents.enable(applied);
    if ((newlyEnabled & AsyncEventKind.TEMPERATURE.enableBit()) != 0 && model.thermal.isWarning()) {
      model.asyncEvents.raise(AsyncEventKind.TEMPERATURE);
    }
  }
}

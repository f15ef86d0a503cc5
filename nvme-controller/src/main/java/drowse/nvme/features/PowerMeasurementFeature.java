package drowse.nvme.features;

import drowse.nvme.command.Bits;
import drowse.nvme.command.Command;
import drowse.nvme.command.Status;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.power.PowerMeasurement;

/** Feature 25h (NVMe 2.3 §5.2.26.1.27). The measurement itself is what outlives a reset. */
final class PowerMeasurementFeature extends Feature {
  private static final int STOP = 0;
  private static final int START = 1;

  private final PowerMeasurement measurement;

  PowerMeasurementFeature(PowerMeasurement measurement) {
    super(0x25, "power-measurement", Retention.NOTHING, STOP);
    this.measurement = measurement;
  }

  @Override
  int[] decode(Command command, int[] old) {
    int action = Bits.field(command.dword11(), 3, 0);
    int measurementType = Bits.field(command.dword11(), 7, 4);
    Status.INVALID_FIELD.unless(action == STOP || (action == START && measurementType == 0));
    return new int[] {action == STOP ? STOP : started(Bits.field(command.dword11(), 31, 16))};
  }

  @Override
  void apply() {
    if (current[0] == STOP) {
      measurement.stop();
    } else {
      measurement.start(Bits.field(current[0], 31, 16));
    }
  }

  @Override
  void reset(DriveEvent.ResetKind kind) {}

  @Override
  int[] present() {
    return new int[] {measurement.isRunning() ? started(measurement.stopMinutes()) : STOP};
  }

  @Override
  Scope scope() {
    return Scope.SUBSYSTEM;
  }

  private static int started(int stopMinutes) {
    return stopMinutes << 16 | START;
  }
}

package drowse.launcher.board;

import drowse.launcher.BadInputException;
import drowse.launcher.drive.DriveFiles;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.events.EventHistory;
import drowse.launcher.platform.Platform;
import drowse.nvme.Drive;
import drowse.nvme.DriveSetup;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventSink;
import drowse.pcie.PcieFunction;
import drowse.pcie.bridge.Carrier;
import drowse.pcie.time.DeviceClock;

/** One drive on the board, with its files and the events that it has had. */
record Bay(Drive drive, DriveFiles files, EventHistory history) {
  /** Powers the drive on. Its events go to {@code board} as well. */
  static Bay fill(DriveSettings settings, DriveFiles files, DeviceClock clock, EventSink board) {
    EventHistory history = new EventHistory();
    EventSink sink =
        (nanos, microjoules, event) -> {
          history.accept(nanos, microjoules, event);
          files.accept(nanos, microjoules, event);
          board.accept(nanos, microjoules, event);
        };
    boolean traceIo = settings.traceIo() && settings.trace() != null;
    Drive drive =
        files.build(
            (store, retained) ->
                new Drive(
                    new DriveSetup(
                        settings.profile(),
                        store,
                        settings.cacheLoss(),
                        settings.doorbells(),
                        settings.platform().isLaptop(),
                        clock,
                        retained,
                        sink,
                        traceIo)));
    try {
      settings.faults().forEach(drive::addFault);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    return new Bay(drive, files, history);
  }

  /** What the VM is given: the drive itself, or a laptop's bridge with the drive behind it. */
  PcieFunction function(DriveSettings settings, DeviceClock clock) {
    Platform platform = settings.platform();
    return platform.isLaptop()
        ? new Carrier(
            clock, drive.card(), platform.firmware(settings.profile().pcie()), this::idleChanged)
        : drive;
  }

  private void idleChanged(boolean idle) {
    drive.record(new DriveEvent.LowPowerIdle(idle));
    if (idle) {
      drive.machineAsleep();
    }
  }
}

package drowse.launcher.board;

import drowse.launcher.drive.Disk;
import drowse.launcher.drive.DriveSettings;
import drowse.nvme.DoorbellMode;
import drowse.nvme.Drive;
import drowse.nvme.DriveSetup;
import drowse.nvme.DriveStatus;
import drowse.nvme.Playback;
import drowse.nvme.io.CacheLoss;
import drowse.pcie.bridge.Carrier;
import drowse.pcie.time.DeviceClock;
import java.io.IOException;
import java.io.UncheckedIOException;

/** A drive, and its link, set up as a kernel left another, with no VM and a clock of its own. */
public final class ReplayBoard implements AutoCloseable {
  private final Disk disk;
  private final Drive drive;
  private final Playback playback;

  /** The drive is factory-new and has no faults. */
  public ReplayBoard(DriveSettings settings, Programmed programmed) {
    DeviceClock clock = new DeviceClock(() -> 0);
    Carrier.LinkSettings link = programmed.link();
    disk = Disk.open(null, null, settings.profile().storage());
    drive =
        new Drive(
            new DriveSetup(
                settings.profile().withoutFaults(),
                disk.store(),
                CacheLoss.NONE,
                DoorbellMode.TRAPPED,
                link != null,
                clock,
                null,
                (_, _, _) -> {},
                false));
    if (link != null) {
      new Carrier(
              clock, drive.card(), settings.platform().firmware(settings.profile().pcie()), _ -> {})
          .adopt(link);
    }
    playback = drive.playback(programmed.drive());
  }

  public Playback playback() {
    return playback;
  }

  public DriveStatus status() {
    return drive.status();
  }

  @Override
  public void close() {
    try {
      disk.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

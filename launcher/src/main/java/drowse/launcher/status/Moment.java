package drowse.launcher.status;

import drowse.launcher.events.EventHistory;
import drowse.nvme.DriveControl;
import drowse.nvme.DriveStatus;
import drowse.nvme.profile.DriveProfile;

/**
 * The drive and its history at one instant: now, or at a mark.
 *
 * @param position where the next event goes in the history
 */
public record Moment(DriveProfile profile, DriveStatus status, long position, long faultsFired) {
  /** Belongs on the drive's thread, where no event can come between the parts. */
  public static Moment of(DriveControl drive, EventHistory history) {
    DriveStatus status = drive.status();
    return new Moment(drive.profile(), status, history.end(), history.faultsFired());
  }
}

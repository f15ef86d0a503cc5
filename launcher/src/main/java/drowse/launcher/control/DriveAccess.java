package drowse.launcher.control;

import drowse.nvme.DriveControl;
import java.util.function.Function;

/** Reaches a drive from any thread but its own. */
public interface DriveAccess {
  /** Runs the action on the drive's thread, waits for it, and rethrows what it throws. */
  <T> T call(Function<DriveControl, T> action);
}

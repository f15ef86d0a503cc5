package drowse.nvme;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.faults.Fault;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import java.time.Duration;
import java.util.function.UnaryOperator;

/**
 * Looks at or disturbs a drive from outside the host, so that looking never wakes it. Calls belong
 * on the drive's thread. A bad argument throws {@link IllegalArgumentException} with the cause.
 */
public interface DriveControl {
  DriveProfile profile();

  DriveStatus status();

  /** The Identify Controller structure. */
  byte[] identify();

  /** A whole log page. Unlike a host's read, this clears no event. */
  byte[] logPage(int id);

  /** Starts the power measurement afresh or stops it, as feature 25h would. */
  void setMeasuring(boolean on);

  /** Adds an event that the drive cannot see for itself: a mark, or the guest's sleep. */
  void record(DriveEvent event);

  /** Moves the drive's clock forward, running all that falls due on the way. */
  default void advance(Duration duration) {
    Duration left = beginAdvance(duration);
    while (!left.isZero()) {
      left = continueAdvance(left);
    }
  }

  /** Does the first slice of {@link #advance}, and returns what is left. */
  Duration beginAdvance(Duration duration);

  Duration continueAdvance(Duration left);

  void setAmbient(double kelvin);

  /** Puts the drive at this temperature; it heats or cools from there. */
  void setTemperature(double kelvin);

  /** Changes who the host is told that the drive is. The profile and the state file keep theirs. */
  void disguise(UnaryOperator<Identity> change);

  /** The host removes the power, and should have shut the drive down. */
  void powerOff(String cause);

  /** The power goes with no warning to the host, which is not to blame. */
  void powerFail(String cause);

  void powerOn(String cause);

  /** Pulls the drive out of its slot, or pushes it back. */
  void setPresent(boolean present);

  void addFault(Fault fault);

  /** Removes every fault and ends their effects. */
  void clearFaults();

  /** Ends every hold. The faults stay armed. */
  void releaseHolds();
}

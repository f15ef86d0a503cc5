package drowse.nvme.faults;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;

/** Decides which commands the holds on a completion and on a wake keep waiting. */
public final class CommandHolds {
  private final Deque<Hold> unclaimed = new ArrayDeque<>();
  private final Map<ArmedFault, Hold> completions = new HashMap<>();
  private Hold wake = Hold.NONE;

  /** Gives the calling command a hold on its completion, if one has fired and has no command. */
  public Hold claimCompletion() {
    return unclaimed.isEmpty() ? Hold.NONE : unclaimed.remove();
  }

  /** On while the drive has begun to wake and may not finish. */
  public Hold wake() {
    return wake;
  }

  void fired(ArmedFault armed) {
    if (armed.fault.effect().kind() == Effect.Kind.HOLD_COMPLETION) {
      Hold hold = new Hold(true);
      completions.put(armed, hold);
      unclaimed.add(hold);
    }
  }

  void cured(ArmedFault armed) {
    Hold hold = completions.remove(armed);
    if (hold != null) {
      unclaimed.remove(hold);
      hold.end();
    }
  }

  void holdWake() {
    wake = wake.isOn() ? wake : new Hold(true);
  }

  void endWake() {
    wake.end();
  }
}

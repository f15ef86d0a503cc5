package drowse.pcie.time;

import java.util.ArrayList;
import java.util.List;

/**
 * The drive's time. It stands still between calls to {@link #advanceTo}, and each timer runs at
 * exactly its deadline however late that call comes, so results do not depend on host load.
 */
public final class Timeline {
  public static final long NEVER = Long.MAX_VALUE;
  public static final long SECOND = 1_000_000_000;

  // A handful at most, so a scan beats a heap. Equal deadlines run in the order they were armed.
  private final List<Timer> armed = new ArrayList<>();
  private long now;
  private long nextDeadline = NEVER;

  public long now() {
    return now;
  }

  public long nextDeadline() {
    return nextDeadline;
  }

  public Timer newTimer(Runnable action) {
    return new Timer(action);
  }

  public void advanceTo(long time) {
    while (nextDeadline <= time) {
      int due = 0;
      while (armed.get(due).deadline != nextDeadline) {
        due++;
      }
      Timer timer = armed.get(due);
      now = Math.max(now, timer.deadline);
      timer.cancel();
      timer.action.run();
    }
    now = Math.max(now, time);
  }

  /** A reusable one-shot timer. */
  public final class Timer {
    private final Runnable action;
    private long deadline = NEVER;

    private Timer(Runnable action) {
      this.action = action;
    }

    /** Replaces any earlier deadline; {@link Timeline#NEVER} cancels. */
    public void setAt(long time) {
      if (deadline == NEVER && time != NEVER) {
        armed.add(this);
      } else if (deadline != NEVER && time == NEVER) {
        armed.remove(this);
      }
      deadline = time;
      nextDeadline = NEVER;
      for (int i = 0; i < armed.size(); i++) {
        nextDeadline = Math.min(nextDeadline, armed.get(i).deadline);
      }
    }

    public void setAfter(long nanos) {
      setAt(now + nanos);
    }

    public void cancel() {
      setAt(NEVER);
    }

    public boolean isArmed() {
      return deadline != NEVER;
    }
  }
}

package drowse.nvme.faults;

import java.util.ArrayList;
import java.util.List;

/** One firing of a hold, for the commands that wait for it to end. */
public final class Hold {
  /** Holds nothing. */
  public static final Hold NONE = new Hold(false);

  private final List<Runnable> waiters = new ArrayList<>();
  private boolean on;

  Hold(boolean on) {
    this.on = on;
  }

  public boolean isOn() {
    return on;
  }

  /** Only for a hold that is on. */
  public void whenOver(Runnable waiter) {
    waiters.add(waiter);
  }

  void end() {
    if (on) {
      on = false;
      waiters.forEach(Runnable::run);
      waiters.clear();
    }
  }
}

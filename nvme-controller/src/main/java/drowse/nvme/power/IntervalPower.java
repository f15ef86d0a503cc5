package drowse.nvme.power;

import drowse.nvme.profile.ScaledPower;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongConsumer;

/** The mean draw of the last whole second with power, and those who want to hear each one. */
public final class IntervalPower {
  private final List<LongConsumer> listeners = new ArrayList<>();
  private ScaledPower latest = ScaledPower.NOT_REPORTED;

  /** SMART's IPM. */
  public ScaledPower latest() {
    return latest;
  }

  /** The listener gets microwatts. */
  public void addListener(LongConsumer listener) {
    listeners.add(listener);
  }

  public void passSecond(long meanMicrowatts) {
    latest = ScaledPower.nearest(meanMicrowatts);
    listeners.forEach(listener -> listener.accept(meanMicrowatts));
  }

  public void clear() {
    latest = ScaledPower.NOT_REPORTED;
  }
}

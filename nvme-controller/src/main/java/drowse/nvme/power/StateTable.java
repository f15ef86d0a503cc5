package drowse.nvme.power;

import drowse.nvme.profile.PowerState;
import java.util.List;

/**
 * The power states and the view of them under a power limit (NVMe 2.3 §8.1.18.6). The model always
 * uses the profile's numbers; only what the host reads and writes is renumbered.
 */
public final class StateTable {
  private final List<PowerState> states;
  private long limitMicrowatts;
  private int hidden;

  public StateTable(List<PowerState> states) {
    this.states = states;
  }

  public PowerState get(int state) {
    return states.get(state);
  }

  public int size() {
    return states.size();
  }

  public List<PowerState> visible() {
    return states.subList(hidden, states.size());
  }

  public int hidden() {
    return hidden;
  }

  /** Zero for no limit. */
  public long limitMicrowatts() {
    return limitMicrowatts;
  }

  /** The number the host sees; a reference to a removed state becomes 0. */
  public int toHost(int state) {
    return Math.max(0, state - hidden);
  }

  public int fromHost(int visibleState) {
    return visibleState + hidden;
  }

  /** Whether an operational state is left under this limit. */
  public boolean allows(long microwatts) {
    return states.stream().skip(hiddenBy(microwatts)).anyMatch(PowerState::operational);
  }

  /** The state itself, or the first operational one left if the limit removed it. */
  int withinLimit(int state) {
    int first = hidden;
    while (!states.get(first).operational()) {
      first++;
    }
    return state < hidden ? first : state;
  }

  void setLimit(long microwatts) {
    limitMicrowatts = microwatts;
    hidden = hiddenBy(microwatts);
  }

  private int hiddenBy(long limit) {
    return limit == 0
        ? 0
        : (int) states.stream().takeWhile(state -> state.maxPower().microwatts() > limit).count();
  }
}

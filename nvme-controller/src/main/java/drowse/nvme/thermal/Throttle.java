package drowse.nvme.thermal;

import drowse.nvme.retained.RetainedState;
import drowse.nvme.retained.Retainer;

/** Host controlled thermal management (NVMe 2.3 §8.1.18.5): level 1 from TMT1, 2 from TMT2. */
public final class Throttle implements Retainer {
  private static final int RELEASE_KELVIN = 2;
  private static final int[] DIVISORS = {1, 2, 8};

  private final long[] transitions = new long[DIVISORS.length];
  private final long[] seconds = new long[DIVISORS.length];
  private int lightKelvin;
  private int heavyKelvin;
  private int level;

  public int level() {
    return level;
  }

  public long transitions(int toLevel) {
    return transitions[toLevel];
  }

  public long seconds(int atLevel) {
    return seconds[atLevel];
  }

  /** Zero turns a level off. */
  void set(int tmt1, int tmt2) {
    lightKelvin = tmt1;
    heavyKelvin = tmt2;
  }

  /** What speed and active draw are divided by. */
  int divisor() {
    return DIVISORS[level];
  }

  /** Takes a reading, and says whether the level changed. */
  boolean read(int kelvin) {
    int before = level;
    level = holds(2, heavyKelvin, kelvin) ? 2 : holds(1, lightKelvin, kelvin) ? 1 : 0;
    if (level > before) {
      transitions[level]++;
    }
    return level != before;
  }

  void passSecond() {
    seconds[level]++;
  }

  private boolean holds(int candidate, int threshold, int kelvin) {
    return threshold != 0
        && (kelvin >= threshold || (level >= candidate && kelvin > threshold - RELEASE_KELVIN));
  }

  @Override
  public void save(RetainedState state) {
    for (int at = 1; at < DIVISORS.length; at++) {
      state.put("thermal.tmt" + at + "-transitions", transitions[at]);
      state.put("thermal.tmt" + at + "-seconds", seconds[at]);
    }
  }

  @Override
  public void restore(RetainedState state) {
    for (int at = 1; at < DIVISORS.length; at++) {
      transitions[at] = state.count("thermal.tmt" + at + "-transitions");
      seconds[at] = state.count("thermal.tmt" + at + "-seconds");
    }
  }
}

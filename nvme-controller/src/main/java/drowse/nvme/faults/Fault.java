package drowse.nvme.faults;

/**
 * One way to fail.
 *
 * @param text how it was written, a preset's name included; it parses to the same fault
 */
public record Fault(String text, Trigger trigger, Odds odds, Effect effect, Cure cure) {

  /** Reads a fault, or throws {@link IllegalArgumentException} with the cause. */
  public static Fault parse(String text) {
    return FaultParser.parse(text);
  }

  /** Throws {@link IllegalArgumentException} if this names a state that such a drive lacks. */
  public void checkFits(int stateCount) {
    if (trigger.subject() >= stateCount && trigger.kind().namesState()) {
      throw new IllegalArgumentException(
          "fault '%s' names PS%d, but the drive's last state is PS%d"
              .formatted(text, trigger.subject(), stateCount - 1));
    }
  }

  /**
   * Throws {@link IllegalArgumentException} if this could never act on a drive with no link of
   * ours.
   */
  public void checkFitsWithoutLink() {
    if (trigger.needsLink() || effect.kind().needsLink()) {
      throw new IllegalArgumentException("fault '" + text + "' needs --platform laptop");
    }
  }

  /**
   * Which occurrences of the trigger fire.
   *
   * @param skip how many pass before the first that may fire
   * @param times the most firings
   * @param chance from 0 to 1, drawn from {@code seed} so that a run repeats
   */
  public record Odds(long skip, long times, double chance, long seed) {}

  /** What ends the effect. A reset also cures what a weaker one does. */
  public record Cure(Kind kind, long nanos) {
    /** The kinds of cure. */
    public enum Kind {
      TIME(0),
      RESET(1),
      FLR(2),
      POWER_CYCLE(3),
      RELEASE(4),
      NONE(4);

      private final int strength;

      Kind(int strength) {
        this.strength = strength;
      }

      boolean isMetBy(Kind given) {
        return this != TIME && given.strength >= strength;
      }
    }
  }
}

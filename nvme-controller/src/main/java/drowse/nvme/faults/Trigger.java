package drowse.nvme.faults;

/**
 * When a fault fires.
 *
 * @param subject the power state, opcode or feature meant, or one of the wildcards here
 * @param dwellNanos how long the drive stays in the state first, for {@link Kind#IN}
 */
public record Trigger(Kind kind, int subject, By by, long dwellNanos) {
  static final int ANY = -1;
  static final int LAST_STATE = -2;
  static final int NON_OPERATIONAL = -3;

  /** What happens to the drive. */
  public enum Kind {
    NOW,
    ENTER,
    LEAVE,
    IN,
    D3HOT_EXIT,
    SHUTDOWN,
    RESET,
    POWER_ON,
    ADMIN,
    IO,
    SET_FEATURE,
    GET_FEATURE,
    CONFIG_READ,
    CONFIG_WRITE,
    CONFIG;

    boolean namesState() {
      return this == ENTER || this == LEAVE || this == IN;
    }
  }

  /** Who put the drive in the state. */
  public enum By {
    EITHER,
    APST,
    HOST
  }
}

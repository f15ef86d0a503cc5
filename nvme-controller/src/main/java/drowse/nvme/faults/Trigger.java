package drowse.nvme.faults;

import java.util.OptionalInt;

/**
 * When a fault fires.
 *
 * @param subject the power state, opcode, feature or index of a link state meant, or one of the
 *     wildcards here
 * @param dwellNanos how long the drive stays in the state first, for {@link Kind#IN}
 */
public record Trigger(Kind kind, int subject, By by, long dwellNanos, Condition condition) {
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
    D3COLD_EXIT,
    LINK_EXIT,
    REGISTER,
    ENABLE,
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

  /** What the host must have turned on for an occurrence to count. */
  public enum Condition {
    ALWAYS("always"),
    ASPM("aspm"),
    L1_1("l1.1"),
    L1_2("l1.2"),
    APST("apst"),
    HOST_MEMORY("host-memory");

    final String word;

    Condition(String word) {
      this.word = word;
    }
  }

  /** The one power state that this waits on, if there is just one. */
  public OptionalInt state(int stateCount) {
    int state = subject == LAST_STATE ? stateCount - 1 : subject;
    return kind.namesState() && state >= 0 ? OptionalInt.of(state) : OptionalInt.empty();
  }

  boolean needsLink() {
    return kind == Kind.D3COLD_EXIT
        || kind == Kind.LINK_EXIT
        || condition == Condition.L1_1
        || condition == Condition.L1_2;
  }

  /** Who put the drive in the state. */
  public enum By {
    EITHER,
    APST,
    HOST
  }
}

package drowse.nvme.faults;

/**
 * What a fault does until it is cured.
 *
 * @param amount what the kind's argument gave: a factor, feature identifier, status, microwatts,
 *     kelvin, nanoseconds or the severity of a {@link drowse.pcie.LinkError}
 */
public record Effect(Kind kind, double amount) {
  /** The ways to misbehave. The place where one acts asks {@link FaultEngine} about it. */
  public enum Kind {
    DROP_OFF(Nature.HALTS),
    REGISTERS_DEAD(Nature.HALTS),
    HANG(Nature.HALTS),
    FATAL(Nature.HALTS),
    READY_STUCK(Nature.EXCUSES_HOST),
    SHUTDOWN_STUCK(Nature.EXCUSES_HOST),
    SLOW(Nature.LASTS, Argument.FACTOR),
    QUEUES_LOST(Nature.STRIKES_AND_EXCUSES_HOST),
    INTERRUPTS_LOST(Nature.LASTS),
    IGNORE_FEATURE(Nature.LASTS, Argument.FEATURE),
    REJECT_FEATURE(Nature.LASTS, Argument.FEATURE),
    STATUS(Nature.LASTS, Argument.STATUS),
    WAKE(Nature.STRIKES),
    EXTRA_DRAW(Nature.LASTS, Argument.POWER),
    TEMPERATURE(Nature.LASTS, Argument.TEMPERATURE),
    WARNING_STUCK(Nature.LASTS),
    POWER_LOSS(Nature.STRIKES_AND_EXCUSES_HOST, Argument.OPTIONAL_TIME),
    LINK_ERROR(Nature.STRIKES, Argument.SEVERITY),
    LINK_LATE(Nature.LASTS, Argument.TIME),
    LINK_DOWN(Nature.HALTS),
    HOLD_COMPLETION(Nature.HOLDS),
    HOLD_READY(Nature.HOLDS),
    HOLD_SHUTDOWN(Nature.HOLDS),
    HOLD_WAKE(Nature.HOLDS),
    HOLD_LINK(Nature.HOLDS);

    private final Nature nature;
    final Argument argument;

    Kind(Nature nature) {
      this(nature, Argument.NONE);
    }

    Kind(Nature nature, Argument argument) {
      this.nature = nature;
      this.argument = argument;
    }

    /** Whether the controller fetches and completes nothing meanwhile. */
    boolean halts() {
      return nature == Nature.HALTS;
    }

    /** Whether no host could keep the rules towards such a drive. */
    boolean excusesHost() {
      return halts() || nature == Nature.EXCUSES_HOST || nature == Nature.STRIKES_AND_EXCUSES_HOST;
    }

    /** Whether a correct host may wait for such a drive much longer than for a healthy one. */
    boolean delaysHost() {
      return isHold() || this == SLOW || this == INTERRUPTS_LOST || this == LINK_LATE;
    }

    boolean needsLink() {
      return name().contains("LINK");
    }

    /** Whether it keeps one thing waiting while the rest of the drive runs. */
    boolean isHold() {
      return nature == Nature.HOLDS;
    }

    /** Whether it happens once and leaves nothing to cure. */
    boolean isInstant() {
      return nature == Nature.STRIKES || nature == Nature.STRIKES_AND_EXCUSES_HOST;
    }
  }

  private enum Nature {
    LASTS,
    HOLDS,
    EXCUSES_HOST,
    HALTS,
    STRIKES,
    STRIKES_AND_EXCUSES_HOST
  }

  /** What follows an effect's name and a colon. */
  enum Argument {
    NONE,
    FACTOR,
    FEATURE,
    STATUS,
    POWER,
    TEMPERATURE,
    TIME,
    OPTIONAL_TIME,
    SEVERITY
  }
}

package drowse.nvme.faults;

/**
 * What a fault does until it is cured.
 *
 * @param amount a factor, feature identifier, microwatts or kelvin, as the kind needs
 */
public record Effect(Kind kind, double amount) {
  /** The ways to misbehave. */
  public enum Kind {
    DROP_OFF,
    REGISTERS_DEAD,
    HANG,
    FATAL,
    READY_STUCK,
    SHUTDOWN_STUCK,
    SLOW,
    QUEUES_LOST,
    INTERRUPTS_LOST,
    IGNORE_FEATURE,
    REJECT_FEATURE,
    WAKE,
    EXTRA_DRAW,
    TEMPERATURE,
    WARNING_STUCK;

    /** Whether it happens once and leaves nothing to cure. */
    boolean isInstant() {
      return this == QUEUES_LOST || this == WAKE;
    }
  }
}

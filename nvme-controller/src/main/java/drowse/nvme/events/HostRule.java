package drowse.nvme.events;

/** What a host must not do to a drive. */
public enum HostRule {
  POWER_LOSS_WITHOUT_SHUTDOWN("power was removed without a completed shutdown"),
  D3HOT_WITH_COMMANDS("D3hot was entered with commands outstanding"),
  EARLY_ACCESS_AFTER_D3HOT("the function was accessed within 10 ms of leaving D3hot"),
  INVALID_APST_TABLE("the APST table is invalid"),
  QUEUE_MISUSE("a queue was created, deleted or placed wrongly"),
  DOORBELL_MISUSE("a doorbell was written with a bad value or for no queue"),
  SHUTDOWN_INTERRUPTED("a shutdown was cut short by D3hot or a reset"),
  IO_DURING_SUSPEND("I/O was under way after the drive was put to sleep for a suspend"),
  STALE_SHADOW_DOORBELLS("shadow doorbells were handed over with old values in them"),
  HOST_MEMORY_CHANGED("the host memory buffer was freed or changed while it was the drive's"),
  HOST_MEMORY_IN_SLEEP("the host memory buffer was left enabled while the machine slept"),
  L1_ORDER("L1 must go on in the port first, and off in the drive first"),
  L1_SUBSTATE_ORDER("an L1 substate must go on in the port first, and off in the drive first"),
  L1_SUBSTATE_SETUP("the L1 substates were set up while the link could use them"),
  LTR_ORDER("LTR must go on in the port first"),
  EARLY_ACCESS_AFTER_LINK_DOWN("the drive was accessed before its link had been up for 100 ms"),
  PORT_ASLEEP_ABOVE_DEVICE("the port went to sleep above a drive that was in use");

  private final String summary;

  HostRule(String summary) {
    this.summary = summary;
  }

  public String summary() {
    return summary;
  }

  /**
   * Whether stock Linux is known to break it, harmlessly. Such a break is shown, and fails nothing.
   */
  public boolean isKnown() {
    return this == L1_ORDER || this == L1_SUBSTATE_ORDER;
  }
}

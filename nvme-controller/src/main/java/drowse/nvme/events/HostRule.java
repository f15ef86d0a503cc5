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
  HOST_MEMORY_IN_SLEEP("the host memory buffer was left enabled while the machine slept");

  private final String summary;

  HostRule(String summary) {
    this.summary = summary;
  }

  public String summary() {
    return summary;
  }
}

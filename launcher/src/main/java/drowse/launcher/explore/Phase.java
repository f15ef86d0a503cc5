package drowse.launcher.explore;

/** A point in the driver's work at which the drive can keep it waiting. */
enum Phase {
  DELETE_QUEUES("admin:0x00", "completion"),
  SHUTDOWN("shutdown", "shutdown"),
  LINK_TRAINING("reset", "link"),
  ENABLE("enable", "ready"),
  IDENTIFY("admin:0x06", "completion"),
  APST("set-feature:0x0c", "completion"),
  HOST_MEMORY("set-feature:0x0d", "completion"),
  COUNT_QUEUES("set-feature:0x07", "completion"),
  CREATE_QUEUES("admin:0x01", "completion"),
  ENABLE_EVENTS("set-feature:0x0b", "completion"),
  SET_STATE("set-feature:0x02", "completion"),
  WAKE("leave:sleep", "wake"),
  WRITE("io:0x01", "completion"),
  FLUSH("io:0x00", "completion");

  private final String trigger;
  private final String held;

  Phase(String trigger, String held) {
    this.trigger = trigger;
    this.held = held;
  }

  /**
   * Each hold ends by itself, well within the time that Linux waits for it. An action that blocks
   * on it waits for that end, so only one that is slow to get there has a long hold.
   */
  String fault(Action inside) {
    int millis = inside == Action.QUEUED_IO ? 1000 : inside.sleeps() ? 700 : 400;
    return "on=%s,times=1,do=hold-%s,until=%sms"
        .formatted(trigger, held, this == LINK_TRAINING ? Math.min(millis, 500) : millis);
  }

  boolean isIo() {
    return this == WAKE || this == WRITE || this == FLUSH;
  }

  /** Whether the action comes here while the script can still run. */
  boolean isReachedBy(Action action, Machine machine) {
    boolean startsAfresh =
        action.restarts() && (action != Action.S2IDLE || machine.has("storage-d3"));
    return switch (this) {
      case DELETE_QUEUES -> action.restarts() && !action.sleeps() && !action.isFault();
      case SHUTDOWN -> action == Action.REBIND || action == Action.RESCAN;
      case LINK_TRAINING -> action == Action.RESET_BUS && machine.isLaptop();
      case ENABLE, IDENTIFY, COUNT_QUEUES, CREATE_QUEUES, ENABLE_EVENTS -> startsAfresh;
      case APST -> startsAfresh || action == Action.LATENCY_LIMIT;
      case HOST_MEMORY -> startsAfresh && !action.sleeps() && machine.hostMemory();
      case SET_STATE -> action == Action.STATE;
      case WAKE -> action == Action.READ || action == Action.QUEUED_IO;
      case WRITE -> action == Action.WRITE || action == Action.QUEUED_IO;
      case FLUSH -> action == Action.WRITE;
    };
  }
}

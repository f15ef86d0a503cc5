package drowse.pcie.bridge;

import drowse.pcie.LinkState;
import drowse.pcie.time.Timeline;

/** The state of the link between the port and the card, as time passes and traffic comes. */
final class Link {
  private static final long TRAINING_NANOS = 20_000_000;

  /** The rule is 100 ms (PCI Express Base 5.0 §6.6.1); the host's clock is not exactly ours. */
  private static final long SETTLING_NANOS = 90_000_000;

  /** After this long, a host may take the link for broken (§6.6.1). */
  private static final long HOST_PATIENCE_NANOS = 900_000_000;

  /** Who is bringing the link up or down. */
  enum Agent {
    /** It knows, and so must wait for the link. */
    HOST,
    /** It does the waiting itself, and the host sees nothing. */
    FIRMWARE,
    SURPRISE
  }

  private final Timeline timeline;
  private final RootPort port;
  private final Card card;
  private final LinkPolicy policy;
  private final Timeline.Timer training;
  private final Timeline.Timer idleness;

  private LinkState state = LinkState.DOWN;
  private long exitNanos;
  private long usableAt;
  private long idleFrom;
  private boolean busy;
  private boolean hostMustWait;
  private long trainingFrom;
  private boolean trainingHeld;
  private long trainedAt;
  private long settlingFrom;
  private int vainPolls;
  private long lastVainPoll;

  Link(Timeline timeline, RootPort port, Card card) {
    this.timeline = timeline;
    this.port = port;
    this.card = card;
    policy = new LinkPolicy(port.linkEnd(), card);
    training = timeline.newTimer(this::finishTraining);
    idleness = timeline.newTimer(this::sleepIfIdle);
  }

  boolean isUp() {
    return state != LinkState.DOWN;
  }

  /** Takes the link down, trains it, or wakes it if it is no longer where its settings lead. */
  void update(Agent agent) {
    if (port.holdsLinkDown() || !card.canLink()) {
      goDown(agent);
    } else if (!isUp() && agent == Agent.FIRMWARE) {
      hostMustWait = false;
      comeUp(true);
    } else if (trainingHeld) {
      training.setAfter(0);
    } else if (!isUp() && !training.isArmed()) {
      hostMustWait = agent == Agent.HOST;
      trainingFrom = timeline.now();
      vainPolls = 0;
      training.setAfter(TRAINING_NANOS + card.extraTrainingNanos());
    } else if (isUp() && state != policy.idleState()) {
      if (state.isAsleep()) {
        use();
      }
      watchIdleness();
    }
  }

  void goDown(Agent agent) {
    trainingHeld = false;
    training.cancel();
    idleness.cancel();
    hostMustWait = false;
    if (isUp()) {
      enter(LinkState.DOWN, 0);
      port.showLink(false, agent == Agent.FIRMWARE);
    }
  }

  /** Something crosses the link. Returns the time when it has woken for that. */
  long use() {
    if (state.isAsleep()) {
      usableAt = timeline.now() + exitNanos;
      enter(LinkState.L0, exitNanos);
    }
    idleFrom = Math.max(timeline.now(), usableAt);
    watchIdleness();
    return usableAt;
  }

  long setBusy(boolean traffic) {
    boolean used = busy || traffic;
    busy = traffic;
    return used ? use() : 0;
  }

  /**
   * The host reads whether the link is up. One that keeps polling is timed from its last poll in
   * vain: while the next one waits for a busy server, the guest's tick stands still, and a sleep
   * that follows counts from before it.
   */
  void polled() {
    if (!isUp()) {
      vainPolls++;
      lastVainPoll = timeline.now();
    } else if (vainPolls > 1) {
      settlingFrom = lastVainPoll;
    }
  }

  /** The host addresses the card's config space; only the first early access is reported. */
  void checkWait(int offset) {
    long now = timeline.now();
    boolean early =
        isUp() ? now - settlingFrom < SETTLING_NANOS : now - trainingFrom < HOST_PATIENCE_NANOS;
    if (hostMustWait && early) {
      String when =
          isUp()
              ? (now - trainedAt) / 1000 + " us after the link came up"
              : "while the link trained";
      card.ruleBroken(
          LinkRule.EARLY_ACCESS_AFTER_LINK_DOWN,
          "config space was accessed at 0x%x %s".formatted(offset, when));
    }
    hostMustWait = false;
  }

  private void finishTraining() {
    trainingHeld = card.holdsTraining();
    if (!trainingHeld) {
      comeUp(false);
    }
  }

  private void comeUp(boolean unseen) {
    trainingHeld = false;
    training.cancel();
    trainedAt = timeline.now();
    settlingFrom = trainedAt;
    hostMustWait &= trainedAt - trainingFrom < HOST_PATIENCE_NANOS;
    enter(LinkState.L0, 0);
    port.showLink(true, unseen);
    use();
  }

  /** The timer is not moved for each access; it looks at the last one when it runs out. */
  private void watchIdleness() {
    if (state == LinkState.L0 && !busy && !idleness.isArmed()) {
      idleness.setAt(idleFrom + card.idleNanos());
    }
  }

  private void sleepIfIdle() {
    if (busy || timeline.now() < idleFrom + card.idleNanos()) {
      watchIdleness();
      return;
    }
    LinkState next = policy.idleState();
    if (next != LinkState.L0) {
      exitNanos = policy.exitNanos(next);
      enter(next, 0);
    }
  }

  private void enter(LinkState next, long latencyNanos) {
    state = next;
    card.linkChanged(next, policy.keepsClockRunning(next), latencyNanos);
  }
}

package drowse.nvme.power;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.DriveEvent.Cause;
import drowse.nvme.events.EventStream;
import drowse.nvme.faults.Effect;
import drowse.nvme.faults.FaultEngine;
import drowse.nvme.faults.Trigger;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.PowerState;
import drowse.pcie.LinkState;
import drowse.pcie.time.Timeline;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Which power state the drive is in, when it changes, and what it draws (NVMe 2.3 §8.1.18). It
 * never waits: a transition is a span of time ahead, and {@link #settledAt} says when the last
 * ends.
 */
public final class PowerModel implements FaultEngine.Listener {
  private static final long HOUSEKEEPING_NANOS = 100_000_000;

  /** A span that ends before the drive is settled: a transition, or I/O that it waits for. */
  private record Step(long end, int chargedState, boolean servingIo) {}

  private final Timeline timeline;
  private final EnergyLedger ledger;
  private final EventStream events;
  private final FaultEngine faults;
  private final StateTable states;
  private final ApstTimer apst;
  private final Figure d3hotDraw;
  private final Figure[] idleDraws;
  private final Figure[] activeDraws;
  private final Timeline.Timer nextChange;
  private final Deque<Step> steps = new ArrayDeque<>();

  private final List<IntConsumer> hostListeners = new ArrayList<>();

  private int state;
  private int lastOperational;
  private long settledAt;
  private long lastLatency;
  private long busyUntil;
  private boolean busy;
  private boolean powered;
  private boolean d3hot;
  private boolean d3cold;
  private Figure linkDraw = Figure.NONE;
  private long wakes;
  private Runnable stateListener = () -> {};
  private Runnable workListener = () -> {};
  private boolean couldWork;
  private int throttleDivisor = 1;

  private boolean permissive;
  private boolean housekeepingOwed;
  private long housekeepingUntil;

  public PowerModel(
      DriveProfile profile,
      Timeline timeline,
      EnergyLedger ledger,
      EventStream events,
      FaultEngine faults) {
    this.timeline = timeline;
    this.ledger = ledger;
    this.events = events;
    this.faults = faults;
    states = new StateTable(profile.states());
    apst = new ApstTimer(states, timeline);
    d3hotDraw = Figure.d3hot(profile.pcie());
    idleDraws = new Figure[states.size()];
    activeDraws = new Figure[states.size()];
    Arrays.setAll(idleDraws, each -> Figure.idle(each, states.get(each)));
    Arrays.setAll(activeDraws, each -> Figure.active(each, states.get(each)));
    nextChange = timeline.newTimer(this::refresh);
    state = profile.defaultState();
    lastOperational = state;
  }

  public StateTable states() {
    return states;
  }

  /** The present state, or the one being entered. */
  public int state() {
    return state;
  }

  /** The state in which it serves I/O. */
  public int workingState() {
    return lastOperational;
  }

  /** How often I/O has woken it. */
  public long wakes() {
    return wakes;
  }

  public long settledAt() {
    return settledAt;
  }

  public boolean isPowered() {
    return powered;
  }

  public boolean isOperational() {
    return powered && !d3hot && states.get(state).operational();
  }

  /** How long an I/O command would wait for the drive to wake. */
  public long wakeNanos() {
    return states.get(state).operational() ? 0 : latency(state, lastOperational);
  }

  public void setByHost(int next) {
    request(next, Cause.HOST, Trigger.By.HOST);
    hostListeners.forEach(listener -> listener.accept(next));
  }

  /** The listener hears each state that the host asks for. */
  public void addHostListener(IntConsumer listener) {
    hostListeners.add(listener);
  }

  /** Drops the I/O that was under way and goes to the state that follows a reset. */
  public void resetTo(int next, int wakeState) {
    Step unfinished = steps.peekLast();
    steps.clear();
    busyUntil = timeline.now();
    // The last transition still takes its own time, but not what I/O or a fault added to it.
    settledAt = Math.clamp(settledAt, busyUntil, busyUntil + (powered ? lastLatency : 0));
    if (unfinished != null) {
      steps.add(new Step(settledAt, unfinished.chargedState, false));
    }
    lastOperational = states.withinLimit(wakeState);
    transition(states.withinLimit(next), Cause.RESET, Trigger.By.EITHER);
  }

  public void setLimit(long microwatts) {
    states.setLimit(microwatts);
    lastOperational = states.withinLimit(lastOperational);
    if (state < states.hidden()) {
      transition(states.withinLimit(state), Cause.POWER_LIMIT, Trigger.By.EITHER);
    }
    refresh();
  }

  /** One entry a state, or none to turn APST off. Idle time counts from now. */
  public void setApst(List<ApstEntry> table) {
    apst.setTable(table);
    refresh();
  }

  /** APST runs only while the controller is ready. */
  public void allowApst(boolean allowed) {
    apst.set(ApstTimer.Obstacle.NOT_READY, !allowed);
    refresh();
  }

  /** While a command waits for anything but the media, the drive is not idle either. */
  public void setCommandsWaiting(boolean waiting) {
    if (waiting != apst.has(ApstTimer.Obstacle.COMMANDS_WAITING)) {
      apst.set(ApstTimer.Obstacle.COMMANDS_WAITING, waiting);
      refresh();
    }
  }

  /** Whether work in the background can get on: the controller is ready, and the drive awake. */
  public boolean canWork() {
    return isOperational() && !apst.has(ApstTimer.Obstacle.NOT_READY);
  }

  /** The listener hears of each change of {@link #canWork}. */
  public void setWorkListener(Runnable listener) {
    workListener = listener;
  }

  public void wakeForSelfTest() {
    wake(Cause.SELF_TEST);
  }

  /** A running self-test draws the active power, and the drive is not idle (§8.1.18.2). */
  public void setSelfTesting(boolean running) {
    apst.set(ApstTimer.Obstacle.SELF_TEST, running);
    refresh();
  }

  /** Feature 11h: whether work left by writes may exceed a non-operational state's power. */
  public void setPermissive(boolean allowed) {
    permissive = allowed;
    housekeepingUntil = allowed ? housekeepingUntil : 0;
    refresh();
  }

  /** Divides speed, and the draw above idle, by this. */
  public void setThrottleDivisor(int divisor) {
    throttleDivisor = divisor;
    refresh();
  }

  public void setD3hot(boolean entered) {
    d3hot = entered;
    if (entered) {
      ledger.d3hot().countEntry();
    }
    apst.set(ApstTimer.Obstacle.D3HOT, entered);
    refresh();
  }

  /** Says which kind the coming loss of power is. */
  public void expectD3cold() {
    d3cold = true;
  }

  /** With its link in this state, the drive draws at least this much. */
  public void setLink(LinkState link, Figure least) {
    ledger.chargeLink(link);
    linkDraw = least;
    chargeLedger();
  }

  /** The listener hears of each change of power state, and of power coming and going. */
  public void setStateListener(Runnable listener) {
    stateListener = listener;
  }

  public void setPowered(boolean on) {
    powered = on;
    d3cold &= !on;
    (on ? ledger.state(state) : unpowered()).countEntry();
    stateListener.run();
    housekeepingOwed = false;
    housekeepingUntil = 0;
    faults.stateReachedAt(state, Trigger.By.EITHER, on ? timeline.now() : Timeline.NEVER);
    refresh();
  }

  @Override
  public void effectsChanged() {
    chargeLedger();
  }

  @Override
  public void strike(Effect effect) {
    if (effect.kind() == Effect.Kind.WAKE && powered) {
      wake(Cause.FAULT);
    }
  }

  int throttleDivisor() {
    return throttleDivisor;
  }

  /** Returns to the last operational state if the drive is asleep, and gives the state. */
  PowerState wake(Cause cause) {
    if (!states.get(state).operational()) {
      wakes += cause == Cause.IO ? 1 : 0;
      request(lastOperational, cause, Trigger.By.EITHER);
    }
    return states.get(state);
  }

  /** I/O keeps the drive active until then. */
  void workUntil(long time, boolean writing) {
    busyUntil = Math.max(busyUntil, time);
    housekeepingOwed |= writing;
    if (!busy) {
      refresh();
    }
  }

  private void request(int next, Cause cause, Trigger.By by) {
    faults.stateRequested(next, by);
    transition(next, cause, by);
  }

  private void transition(int next, Cause cause, Trigger.By by) {
    long now = timeline.now();
    if (next != state) {
      if (busyUntil > Math.max(now, settledAt)) {
        steps.add(new Step(busyUntil, state, true));
      }
      long start = Math.max(now, Math.max(settledAt, busyUntil));
      lastLatency = latency(state, next);
      settledAt = start + (powered ? faults.stretch(lastLatency) : 0);
      // The drive saves nothing until it is down, and pays in full as soon as it starts up.
      int hungrier = idleDraw(next) > idleDraw(state) ? next : state;
      steps.add(new Step(settledAt, hungrier, false));
      events.emit(new DriveEvent.StateChange(state, next, cause, settledAt - now));
      state = next;
      housekeepingUntil = 0;
      stateListener.run();
      if (powered) {
        ledger.state(next).countEntry();
      }
    }
    if (states.get(state).operational()) {
      lastOperational = state;
    } else if (permissive && housekeepingOwed) {
      housekeepingOwed = false;
      housekeepingUntil = Math.max(now, settledAt) + HOUSEKEEPING_NANOS;
    }
    apst.restart();
    faults.stateReachedAt(state, by, powered ? Math.max(now, settledAt) : Timeline.NEVER);
    refresh();
  }

  private long latency(int from, int to) {
    return (states.get(from).exitMicros() + states.get(to).entryMicros()) * 1000;
  }

  private long idleDraw(int of) {
    return idleDraws[of].microwatts();
  }

  /** Catches up with the clock and sets the timer for the next change of draw or state. */
  private void refresh() {
    if (couldWork != canWork()) {
      couldWork = !couldWork;
      workListener.run();
    }
    long now = timeline.now();
    while (!steps.isEmpty() && steps.getFirst().end <= now) {
      steps.removeFirst();
    }
    busy = busyUntil > now;
    long next = apst.deadline(state, Math.max(settledAt, busyUntil));
    if (next <= now) {
      request(apst.target(state), Cause.APST, Trigger.By.APST);
      return;
    }
    chargeLedger();
    next = steps.isEmpty() ? next : Math.min(next, steps.getFirst().end);
    next = busy ? Math.min(next, busyUntil) : next;
    nextChange.setAt(housekeepingUntil > now ? Math.min(next, housekeepingUntil) : next);
  }

  private EnergyLedger.Account unpowered() {
    return d3cold ? ledger.d3cold() : ledger.off();
  }

  private void chargeLedger() {
    long extra = faults.extraMicrowatts();
    if (!powered) {
      ledger.charge(unpowered(), Figure.NONE, 0, false);
    } else if (d3hot) {
      ledger.charge(
          ledger.d3hot(), d3hotDraw.atMost(idleDraws[state]).atLeast(linkDraw), extra, false);
    } else {
      Step step = steps.peekFirst();
      int charged = step == null ? state : step.chargedState;
      boolean active = step == null ? busy : step.servingIo;
      Figure draw = idleDraws[charged];
      if (active || (step == null && apst.has(ApstTimer.Obstacle.SELF_TEST))) {
        draw = activeDraws[charged].throttled(draw, throttleDivisor);
      } else if (step == null && housekeepingUntil > timeline.now()) {
        draw = idleDraws[lastOperational];
      }
      ledger.charge(ledger.state(charged), draw.atLeast(linkDraw), extra, active);
    }
  }
}

package drowse.nvme.faults;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.text.Names;
import drowse.pcie.time.Timeline;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;

/**
 * Fires and cures faults. The rest of the drive meets it at two kinds of seam: it tells the engine
 * what happened, and it asks which effects hold.
 */
public final class FaultEngine {
  public static final int MAX_FAULTS = 64;

  /** The parts of the drive that must act when effects change. */
  public interface Listener {
    /** An effect began or ended. */
    void effectsChanged();

    /** An effect that happens once is due. */
    default void strike(Effect effect) {}
  }

  /** How a fault has fared. */
  public record Standing(Fault fault, long firings, boolean active) {}

  private final Timeline timeline;
  private final EventStream events;
  private final int stateCount;
  private final IntPredicate isOperational;
  private final List<ArmedFault> faults = new ArrayList<>();
  private final List<Listener> listeners = new ArrayList<>();
  private final Set<Effect.Kind> effects = EnumSet.noneOf(Effect.Kind.class);
  private final Set<Effect> strikes = new LinkedHashSet<>();
  private final Timeline.Timer strikeTimer;
  private final CommandHolds commandHolds = new CommandHolds();
  private Predicate<Trigger.Condition> conditions = _ -> false;
  private boolean halted;
  private boolean excusedByHangAlone;
  private double slowdown = 1;
  private long extraMicrowatts;
  private int state;
  private long reachedAt = Timeline.NEVER;
  private Trigger.By enteredBy = Trigger.By.EITHER;

  public FaultEngine(
      Timeline timeline, EventStream events, int stateCount, IntPredicate isOperational) {
    this.timeline = timeline;
    this.events = events;
    this.stateCount = stateCount;
    this.isOperational = isOperational;
    strikeTimer = timeline.newTimer(this::strike);
  }

  public void addListener(Listener listener) {
    listeners.add(listener);
  }

  /** Sets who can tell whether a condition holds. */
  public void setConditions(Predicate<Trigger.Condition> holds) {
    conditions = holds;
  }

  public void add(Fault fault) {
    fault.checkFits(stateCount);
    if (faults.size() == MAX_FAULTS) {
      throw new IllegalArgumentException("a drive holds at most " + MAX_FAULTS + " faults");
    }
    ArmedFault armed = new ArmedFault(fault, timeline, this::occur, f -> cure(f, "time"));
    faults.add(armed);
    if (fault.trigger().kind() == Trigger.Kind.NOW) {
      occur(armed);
    }
    startDwell(armed);
  }

  public void clear() {
    for (ArmedFault armed : faults) {
      armed.dwell.cancel();
      cure(armed, "cleared");
    }
    faults.clear();
  }

  /** Ends every hold, and each other effect that waits for this. The faults stay armed. */
  public void release() {
    for (ArmedFault armed : faults) {
      if (armed.fault.effect().kind().isHold()
          || armed.fault.cure().kind() == Fault.Cure.Kind.RELEASE) {
        cure(armed, "release");
      }
    }
  }

  public CommandHolds commandHolds() {
    return commandHolds;
  }

  public List<Standing> standings() {
    return faults.stream().map(f -> new Standing(f.fault, f.firings, f.active)).toList();
  }

  public void happened(Trigger.Kind kind) {
    happened(kind, Trigger.ANY);
  }

  /** Reports a trigger that names an opcode or a feature. */
  public void happened(Trigger.Kind kind, int subject) {
    for (int i = 0; i < faults.size(); i++) {
      Trigger trigger = faults.get(i).fault.trigger();
      if (trigger.kind() == kind
          && (trigger.subject() == Trigger.ANY || trigger.subject() == subject)) {
        occur(faults.get(i));
      }
    }
  }

  /** Reports a request for a state, before its latency is worked out. It may be the same state. */
  public void stateRequested(int next, Trigger.By by) {
    if (next != state) {
      occurIfInState(Trigger.Kind.LEAVE);
    }
    boolean waking = !isOperational.test(state) && isOperational.test(next);
    state = next;
    enteredBy = by;
    occurIfInState(Trigger.Kind.ENTER);
    if (waking && holds(Effect.Kind.HOLD_WAKE)) {
      commandHolds.holdWake();
    }
  }

  /** Reports when the drive will be in a state, however it gets there; without power, never. */
  public void stateReachedAt(int reached, Trigger.By by, long time) {
    state = reached;
    enteredBy = by;
    reachedAt = time;
    faults.forEach(this::startDwell);
  }

  /** Ends the effects that this cure, or a weaker one, ends. */
  public void apply(Fault.Cure.Kind cure) {
    commandHolds.endWake();
    for (ArmedFault armed : faults) {
      if (armed.fault.cure().kind().isMetBy(cure)) {
        cure(armed, Names.of(cure));
      }
    }
  }

  /**
   * The host has enabled the PCI function again. That is all the reset that dead registers get,
   * since Linux reads CSTS next and gives up on all ones.
   */
  public void functionEnabled() {
    for (ArmedFault armed : faults) {
      if (armed.fault.effect().kind() == Effect.Kind.REGISTERS_DEAD
          && armed.fault.cure().kind() == Fault.Cure.Kind.RESET) {
        cure(armed, Names.of(Fault.Cure.Kind.RESET));
      }
    }
  }

  /** The host starts afresh, and answers for itself again unless a fault is still in its way. */
  public void controllerEnabled() {
    events.excuseHost(effects.stream().anyMatch(Effect.Kind::excusesHost));
    excusedByHangAlone = false;
  }

  /**
   * The controller is at work. A hang that has passed leaves nothing amiss, but after the other
   * faults the host may take the drive for dead, or use queues that are gone.
   */
  public void controllerServed() {
    if (excusedByHangAlone && !halted) {
      excusedByHangAlone = false;
      events.excuseHost(false);
    }
  }

  /** Whether a fault may keep a correct host waiting for the drive. */
  public boolean obstructsHost() {
    return events.isHostExcused() || effects.stream().anyMatch(Effect.Kind::delaysHost);
  }

  public boolean holds(Effect.Kind effect) {
    return effects.contains(effect);
  }

  public boolean holdsForFeature(Effect.Kind effect, int feature) {
    return holds(effect) && amounts(effect).anyMatch(amount -> (int) amount == feature);
  }

  /** Whether the controller fetches and completes nothing. */
  public boolean isHalted() {
    return halted;
  }

  public boolean hidesRegisters() {
    return holds(Effect.Kind.DROP_OFF) || holds(Effect.Kind.REGISTERS_DEAD);
  }

  /** How long something takes that should take {@code nanos}. */
  public long stretch(long nanos) {
    return slowdown == 1 ? nanos : (long) ((double) nanos * slowdown);
  }

  /** The greatest amount among the effects of this kind that hold, or zero. */
  public double greatest(Effect.Kind effect) {
    return amounts(effect).max().orElse(0);
  }

  public long extraMicrowatts() {
    return extraMicrowatts;
  }

  /** What the sensor says when the drive is at {@code kelvin}. */
  public double sensed(double kelvin) {
    return holds(Effect.Kind.TEMPERATURE)
        ? amounts(Effect.Kind.TEMPERATURE).max().orElseThrow()
        : kelvin;
  }

  private void startDwell(ArmedFault armed) {
    Trigger trigger = armed.fault.trigger();
    long from = Math.max(timeline.now(), reachedAt);
    boolean dwelling =
        trigger.kind() == Trigger.Kind.IN && from != Timeline.NEVER && matchesState(trigger);
    armed.dwell.setAt(dwelling ? from + trigger.dwellNanos() : Timeline.NEVER);
  }

  private void occurIfInState(Trigger.Kind kind) {
    for (ArmedFault armed : faults) {
      if (armed.fault.trigger().kind() == kind && matchesState(armed.fault.trigger())) {
        occur(armed);
      }
    }
  }

  private boolean matchesState(Trigger trigger) {
    return (trigger.by() == Trigger.By.EITHER || trigger.by() == enteredBy)
        && switch (trigger.subject()) {
          case Trigger.ANY -> true;
          case Trigger.LAST_STATE -> state == stateCount - 1;
          case Trigger.NON_OPERATIONAL -> !isOperational.test(state);
          default -> state == trigger.subject();
        };
  }

  private void occur(ArmedFault armed) {
    Trigger.Condition condition = armed.fault.trigger().condition();
    if ((condition != Trigger.Condition.ALWAYS && !conditions.test(condition))
        || !armed.firesNow()) {
      return;
    }
    armed.firings++;
    Effect.Kind effect = armed.fault.effect().kind();
    events.emit(new DriveEvent.FaultFired(armed.fault.text(), Names.of(effect)));
    if (effect.excusesHost()) {
      excusedByHangAlone =
          effect == Effect.Kind.HANG && (excusedByHangAlone || !events.isHostExcused());
      events.excuseHost(true);
    }
    if (effect.isInstant()) {
      // The trigger came from the middle of a command or a transition; let that finish first.
      strikes.add(armed.fault.effect());
      strikeTimer.setAfter(0);
      return;
    }
    armed.active = true;
    commandHolds.fired(armed);
    if (armed.fault.cure().kind() == Fault.Cure.Kind.TIME) {
      armed.cure.setAfter(armed.fault.cure().nanos());
    }
    gatherEffects();
  }

  private void strike() {
    List<Effect> due = List.copyOf(strikes);
    strikes.clear();
    due.forEach(effect -> listeners.forEach(listener -> listener.strike(effect)));
  }

  private void cure(ArmedFault armed, String how) {
    if (armed.active) {
      armed.active = false;
      armed.cure.cancel();
      commandHolds.cured(armed);
      events.emit(new DriveEvent.FaultCured(armed.fault.text(), how));
      gatherEffects();
    }
  }

  private void gatherEffects() {
    effects.clear();
    faults.stream().filter(f -> f.active).forEach(f -> effects.add(f.fault.effect().kind()));
    if (!holds(Effect.Kind.HOLD_WAKE)) {
      commandHolds.endWake();
    }
    halted = effects.stream().anyMatch(Effect.Kind::halts);
    slowdown = amounts(Effect.Kind.SLOW).max().orElse(1);
    extraMicrowatts = (long) greatest(Effect.Kind.EXTRA_DRAW);
    listeners.forEach(Listener::effectsChanged);
  }

  private DoubleStream amounts(Effect.Kind effect) {
    return faults.stream()
        .filter(armed -> armed.active && armed.fault.effect().kind() == effect)
        .mapToDouble(armed -> armed.fault.effect().amount());
  }
}

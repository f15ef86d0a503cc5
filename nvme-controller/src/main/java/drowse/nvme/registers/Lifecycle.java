package drowse.nvme.registers;

import drowse.nvme.command.Bits;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.events.HostRule;
import drowse.nvme.faults.Effect;
import drowse.nvme.faults.FaultEngine;
import drowse.nvme.faults.Trigger;
import drowse.nvme.health.Lifetime;
import drowse.nvme.io.WriteCache;
import drowse.nvme.power.PowerMeasurement;
import drowse.nvme.power.PowerModel;
import drowse.nvme.profile.Timing;
import drowse.pcie.time.Timeline;
import java.util.Optional;

/** CC and CSTS: enabling, resetting and shutting down (NVMe 2.3 §3.5 to §3.7). */
public final class Lifecycle implements FaultEngine.Listener {
  /** What a write to CC or NSSR asks of the rest of the controller. */
  public interface Listener {
    /** Creates the admin queues, or gives the reason that it cannot. */
    Optional<String> enable();

    /** Resets the controller, this object included. */
    void disable();

    /** Resets the controller and all else that an NVM Subsystem Reset does. */
    void resetSubsystem();

    void shutdownStarted();

    void shutdownComplete();
  }

  /** How far a shutdown has come, with its code in CSTS.SHST. */
  public enum Shutdown {
    NONE(0),
    OCCURRING(1),
    COMPLETE(2);

    private final int code;

    Shutdown(int code) {
      this.code = code;
    }
  }

  private static final int WRITABLE = 0x00ff_fff1;
  private static final int NORMAL_SHUTDOWN = 1;
  private static final int ABRUPT_SHUTDOWN = 2;
  private static final int NSSRO_BIT = 4;

  /** "NVMe" in ASCII. */
  private static final int SUBSYSTEM_RESET_KEY = 0x4e56_4d65;

  /** From here up, Linux waits exactly RTD3E in whole seconds, so the drive must be just inside. */
  private static final long LONG_SHUTDOWN_NANOS = 5 * Timeline.SECOND;

  private final Timing timing;
  private final Timeline timeline;
  private final EventStream events;
  private final FaultEngine faults;
  private final PowerModel power;
  private final PowerMeasurement measurement;
  private final Lifetime lifetime;
  private final WriteCache cache;
  private final Listener listener;
  private final Timeline.Timer readyTimer;
  private final Timeline.Timer shutdownTimer;
  private final Timeline.Timer cureTimer;
  private int configuration;
  private boolean ready;
  private boolean shownReady;
  private boolean readyHeld;
  private boolean fatal;
  private Shutdown shutdown = Shutdown.NONE;
  private boolean flushed;
  private long startedUpAt;
  private long shutdownOverdueAt;
  private boolean shutdownWasOverdue;
  private boolean announcedReady;
  private boolean announcedFatal;
  private boolean subsystemResetOccurred;
  private boolean downFromSubsystemReset;

  /** What starts and stops with the controller. */
  public record Parts(
      PowerModel power, PowerMeasurement measurement, Lifetime lifetime, WriteCache cache) {}

  public Lifecycle(
      Timing timing,
      Timeline timeline,
      EventStream events,
      FaultEngine faults,
      Parts parts,
      Listener listener) {
    this.timing = timing;
    this.timeline = timeline;
    this.events = events;
    this.faults = faults;
    power = parts.power;
    measurement = parts.measurement;
    lifetime = parts.lifetime;
    cache = parts.cache;
    this.listener = listener;
    readyTimer = timeline.newTimer(this::becomeReady);
    shutdownTimer = timeline.newTimer(this::finishShutdownIfDue);
    cureTimer = timeline.newTimer(this::announceChanges);
    faults.addListener(this);
  }

  public boolean isEnabled() {
    return Bits.isSet(configuration, 0);
  }

  public boolean isReady() {
    return ready;
  }

  public boolean isFatal() {
    return fatal || faults.holds(Effect.Kind.FATAL);
  }

  public Shutdown shutdown() {
    return shutdown;
  }

  public ControllerState state() {
    if (isFatal()) {
      return ControllerState.FATAL;
    }
    return switch (shutdown) {
      case OCCURRING -> ControllerState.SHUTTING_DOWN;
      case COMPLETE -> ControllerState.SHUT_DOWN;
      case NONE ->
          ready && shownReady
              ? ControllerState.READY
              : isEnabled() ? ControllerState.STARTING : ControllerState.DISABLED;
    };
  }

  /** Whether CC.IOSQES and CC.IOCQES say 64 and 16 bytes. */
  public boolean hasValidEntrySizes() {
    return Bits.field(configuration, 19, 16) == 6 && Bits.field(configuration, 23, 20) == 4;
  }

  /** The controller cannot become ready until its start-up time has passed. */
  public void poweredOn() {
    subsystemResetOccurred = false;
    downFromSubsystemReset = false;
    startedUpAt = timeline.now() + faults.stretch(timing.startUpMicros() * 1000);
  }

  /** Something, such as "D3hot", is about to end any shutdown that is under way. */
  public void interruptShutdown(String by) {
    if (shutdown == Shutdown.OCCURRING && !hasHostWaitedInVain()) {
      events.ruleBroken(
          HostRule.SHUTDOWN_INTERRUPTED,
          by + " came before CSTS.SHST reported a complete shutdown, and within RTD3E");
    }
  }

  /** Whether the host asked for a shutdown and gave it all the time that the drive advertises. */
  public boolean hasHostWaitedInVain() {
    shutdownWasOverdue |= shutdown == Shutdown.OCCURRING && timeline.now() >= shutdownOverdueAt;
    return shutdownWasOverdue;
  }

  /** Whether the host has yet to enable the controller after a subsystem reset. */
  public boolean isDownFromSubsystemReset() {
    return downFromSubsystemReset;
  }

  public void reset() {
    configuration = 0;
    fatal = false;
    shutdown = Shutdown.NONE;
    readyTimer.cancel();
    readyHeld = false;
    shutdownTimer.cancel();
    cureTimer.cancel();
    setReady(false);
  }

  /** Sets CSTS.CFS because of something that the host did to a queue. */
  public void fail(String detail) {
    events.ruleBroken(HostRule.QUEUE_MISUSE, detail);
    fail();
  }

  /** The same when the host is not to blame. */
  public void fail() {
    fatal = true;
    announceChanges();
  }

  @Override
  public void effectsChanged() {
    showReady();
    if (isFatal()) {
      announceChanges();
    }
    cureTimer.setAfter(0);
    if (readyHeld) {
      readyTimer.setAfter(0);
    }
    // Not at once: the cure may be a reset or a loss of power, which abandons the shutdown.
    if (shutdown == Shutdown.OCCURRING && flushed && !shutdownTimer.isArmed()) {
      shutdownTimer.setAfter(0);
    }
  }

  int configuration() {
    return configuration;
  }

  int status() {
    return Bits.flag(shownReady, 0)
        | Bits.flag(isFatal(), 1)
        | shutdown.code << 2
        | Bits.flag(subsystemResetOccurred, NSSRO_BIT);
  }

  /** Only NSSRO is writable: a one clears it. No reset does, so that a host can find it later. */
  void clearStatus(int value) {
    subsystemResetOccurred &= !Bits.isSet(value, NSSRO_BIT);
  }

  /** A write to NSSR (§3.7.1). Any other value than the key does nothing. */
  void requestSubsystemReset(int value) {
    if (value == SUBSYSTEM_RESET_KEY) {
      listener.resetSubsystem();
      subsystemResetOccurred = true;
      downFromSubsystemReset = true;
    }
  }

  void configure(int value) {
    boolean wasEnabled = isEnabled();
    if (wasEnabled && !Bits.isSet(value, 0)) {
      listener.disable();
    }
    configuration = value & WRITABLE;
    if (!wasEnabled && isEnabled()) {
      enable();
    }
    int notification = Bits.field(value, 15, 14);
    if ((notification == NORMAL_SHUTDOWN || notification == ABRUPT_SHUTDOWN)
        && shutdown == Shutdown.NONE) {
      startShutdown(notification == NORMAL_SHUTDOWN ? normalShutdownNanos() : 0);
    }
  }

  private void enable() {
    shutdown = Shutdown.NONE;
    shutdownTimer.cancel();
    shutdownWasOverdue = false;
    downFromSubsystemReset = false;
    faults.controllerEnabled();
    lifetime.setShutdownOwed(true);
    measurement.resume();
    announce(DriveEvent.Phase.ENABLED);
    faults.happened(Trigger.Kind.ENABLE);
    // CSS, MPS and AMS each have one supported value, zero.
    Optional<String> problem =
        Bits.field(configuration, 13, 4) == 0
            ? listener.enable()
            : Optional.of(
                "CC asks for a command set, page size or arbitration that CAP does not offer");
    problem.ifPresentOrElse(
        this::fail, () -> readyTimer.setAt(Math.max(startedUpAt, power.settledAt())));
  }

  private void becomeReady() {
    readyHeld = faults.holds(Effect.Kind.HOLD_READY);
    if (!readyHeld) {
      setReady(true);
    }
  }

  private void setReady(boolean value) {
    ready = value;
    showReady();
    power.allowApst(ready && shutdown == Shutdown.NONE);
    announceChanges();
  }

  /** An event says what CSTS shows, from when it shows it. */
  private void announceChanges() {
    boolean seenReady = ready && shownReady && !isFatal();
    if (isFatal() && !announcedFatal) {
      announce(DriveEvent.Phase.FATAL);
    } else if (seenReady && !announcedReady && shutdown == Shutdown.NONE) {
      announce(DriveEvent.Phase.READY);
    }
    announcedFatal = isFatal();
    announcedReady = seenReady;
  }

  private void showReady() {
    if (!faults.holds(Effect.Kind.READY_STUCK)) {
      shownReady = ready && (shownReady || !faults.hidesRegisters());
    }
  }

  private long normalShutdownNanos() {
    long advertised = timing.shutdownMicros() * 1000;
    return advertised < LONG_SHUTDOWN_NANOS ? advertised : advertised - advertised / 100;
  }

  private void startShutdown(long nanos) {
    shutdown = Shutdown.OCCURRING;
    flushed = false;
    power.allowApst(false);
    // Without RTD3E, the host is to wait a second (§3.6.1).
    long advertised = timing.shutdownMicros() * 1000;
    shutdownOverdueAt = timeline.now() + (advertised == 0 ? Timeline.SECOND : advertised);
    announce(DriveEvent.Phase.SHUTDOWN_STARTED);
    listener.shutdownStarted();
    faults.happened(Trigger.Kind.SHUTDOWN);
    shutdownTimer.setAfter(faults.stretch(nanos));
    cache.await(
        _ -> {
          flushed = true;
          finishShutdownIfDue();
        });
  }

  private void finishShutdownIfDue() {
    boolean stuck =
        faults.holds(Effect.Kind.SHUTDOWN_STUCK)
            || faults.holds(Effect.Kind.HOLD_SHUTDOWN)
            || faults.isHalted();
    if (shutdown == Shutdown.OCCURRING && flushed && !shutdownTimer.isArmed() && !stuck) {
      shutdown = Shutdown.COMPLETE;
      listener.shutdownComplete();
      cache.shutDown();
      lifetime.setShutdownOwed(false);
      measurement.pause();
      announce(DriveEvent.Phase.SHUTDOWN_COMPLETE);
    }
  }

  private void announce(DriveEvent.Phase phase) {
    events.emit(new DriveEvent.Lifecycle(phase));
  }
}

package drowse.nvme.controller;

import drowse.nvme.command.CommandTable;
import drowse.nvme.command.DataTransfer;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.HostRule;
import drowse.nvme.faults.Effect;
import drowse.nvme.faults.Fault;
import drowse.nvme.faults.FaultEngine;
import drowse.nvme.faults.Trigger;
import drowse.nvme.features.FeatureCommands;
import drowse.nvme.features.Features;
import drowse.nvme.features.HostMemoryBuffer;
import drowse.nvme.identify.Identify;
import drowse.nvme.io.CacheLoss;
import drowse.nvme.io.Format;
import drowse.nvme.io.IoCommands;
import drowse.nvme.io.Namespaces;
import drowse.nvme.io.WriteCache;
import drowse.nvme.logs.LogPages;
import drowse.nvme.logs.SmartLog;
import drowse.nvme.model.Model;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.queues.Dispatcher;
import drowse.nvme.queues.Doorbells;
import drowse.nvme.queues.Interrupter;
import drowse.nvme.queues.QueueCommands;
import drowse.nvme.queues.Queues;
import drowse.nvme.registers.ControllerState;
import drowse.nvme.registers.Lifecycle;
import drowse.nvme.registers.Registers;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.retained.Retainer;
import drowse.nvme.selftest.SelfTest;
import drowse.nvme.selftest.SelfTestCommand;
import drowse.nvme.storage.BlockStore;
import drowse.nvme.text.Names;
import drowse.pcie.DmaException;
import drowse.pcie.endpoint.Endpoint;
import drowse.pcie.time.Timeline;
import java.lang.foreign.MemorySegment;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The NVMe controller in front of the model: its parts, its resets and its turn of work. */
public final class Controller implements Retainer, Lifecycle.Listener, FaultEngine.Listener {
  private static final long SYNC_CHECK_NANOS = 100_000;

  private final Doorbells doorbells;
  private final Queues queues;
  private final Lifecycle lifecycle;
  private final Registers registers;
  private final Features features;
  private final Model model;
  private final Endpoint endpoint;
  private final Namespaces namespaces;
  private final WriteCache cache;
  private final Dispatcher dispatcher;
  private final HostMemoryBuffer hostMemory;
  private final SuspendRules suspendRules;
  private final Structures structures;
  private final SelfTest selfTest;
  private Runnable subsystemResetListener = () -> {};
  private long hostMemoryUsedAt;

  public Controller(
      Model model, Endpoint endpoint, BlockStore store, CacheLoss loss, boolean traceIo) {
    this.model = model;
    this.endpoint = endpoint;
    DriveProfile profile = model.profile;
    cache = new WriteCache(store, loss, model.timeline, model.events);
    namespaces = new Namespaces(profile, cache.diskBytes());
    doorbells = new Doorbells(endpoint);
    queues = new Queues(doorbells, model.events, model.asyncEvents);
    Interrupter interrupter = new Interrupter(endpoint, queues, model.timeline, model.faults);
    lifecycle =
        new Lifecycle(
            profile.timing(),
            model.timeline,
            model.events,
            model.faults,
            new Lifecycle.Parts(model.power, model.measurement, model.lifetime, cache),
            this);
    registers = new Registers(profile, model.events, lifecycle, interrupter, model.faults);
    CommandTable admin = new CommandTable();
    IoCommands io =
        new IoCommands(
            profile, endpoint, namespaces, cache, model.media, model.lifetime, model.events);
    dispatcher =
        new Dispatcher(
            model.timeline,
            endpoint,
            queues,
            interrupter,
            new Dispatcher.Handlers(admin, io, cache, model.asyncEvents),
            new Dispatcher.Observers(model.faults, model.errors, model.events, traceIo));
    DataTransfer transfer = new DataTransfer(endpoint, profile.storage().maxTransferBytes(), false);
    hostMemory = new HostMemoryBuffer(endpoint, model.events);
    suspendRules = new SuspendRules(dispatcher, hostMemory, model.events);
    model.power.addHostListener(this::hostChose);
    features =
        new Features(
            profile,
            new Features.PowerParts(
                model.power,
                model.thermal,
                model.measurement,
                model.intervals,
                model.timestamp,
                model.asyncEvents),
            new Features.IoParts(
                namespaces, queues, interrupter, dispatcher, cache, model.media, hostMemory),
            transfer,
            model.events);
    selfTest =
        new SelfTest(
            profile.timing().selfTest(), model.timeline, model.power, model.lifetime, model.events);
    structures = addAdminCommands(admin, io.table(), transfer);
    model.faults.addListener(this);
  }

  public void readRegisters(int offset, byte[] into) {
    registers.read(offset, into);
  }

  public void writeRegisters(int offset, byte[] data) {
    registers.write(offset, data);
  }

  public void writeDoorbells(int offset, byte[] data) {
    doorbells.write(offset, data);
  }

  /** Keeps the doorbells in a page that the host writes directly; null for a page of our own. */
  public void shareDoorbells(@Nullable MemorySegment window) {
    doorbells.share(window);
  }

  /** Takes note of what the host has submitted. */
  public void readDoorbells() {
    queues.readTails();
  }

  /** Makes sure that the host's next ring will be seen, and says whether it got in first. */
  public boolean prepareToSleep() {
    return queues.prepareToSleep();
  }

  public ControllerState state() {
    return lifecycle.state();
  }

  public int ioQueues() {
    return queues.ioSubmissionQueues();
  }

  /** For reading what the host has set. */
  public Features features() {
    return features;
  }

  public Structures structures() {
    return structures;
  }

  public SuspendRules suspendRules() {
    return suspendRules;
  }

  public long flushes() {
    return cache.flushes();
  }

  public long dirtyBytes() {
    return cache.dirtyBytes();
  }

  /**
   * Whether the host may cut the power with no complete shutdown: one has outlasted RTD3E, or a
   * subsystem reset has left no running controller to shut down.
   */
  public boolean isShutdownExcused() {
    return lifecycle.hasHostWaitedInVain() || lifecycle.isDownFromSubsystemReset();
  }

  /** The listener does what a subsystem reset does beyond the controller. */
  public void setSubsystemResetListener(Runnable listener) {
    subsystemResetListener = listener;
  }

  public void enteredD3hot() {
    int outstanding =
        lifecycle.shutdown() == Lifecycle.Shutdown.COMPLETE ? 0 : dispatcher.outstanding();
    if (outstanding > 0) {
      model.events.ruleBroken(HostRule.D3HOT_WITH_COMMANDS, "commands outstanding: " + outstanding);
    }
    lifecycle.interruptShutdown("D3hot");
  }

  /** The host has turned bus mastering off, or the like. */
  public void memoryOutOfReach() {
    hostMemory.loseSight();
  }

  public void poweredOn() {
    lifecycle.poweredOn();
  }

  /** Unlike a reset, this is no act of the host's: it has no event of its own. */
  public void powerLost() {
    cache.powerLost();
    clear(DriveEvent.ResetKind.BUS);
  }

  /** Whether commands can be fetched or completed now. */
  public boolean isServing() {
    return lifecycle.isReady()
        && !lifecycle.isFatal()
        && !model.faults.isHalted()
        && endpoint.canReachMemory();
  }

  public boolean needsLink() {
    return isServing() && dispatcher.hasWork();
  }

  /** Serves what the doorbells said when last read, and says whether there was anything to do. */
  public boolean work() {
    cache.poll();
    try {
      boolean worked =
          isServing()
              && lifecycle.shutdown() != Lifecycle.Shutdown.COMPLETE
              && dispatcher.serve(lifecycle.shutdown() == Lifecycle.Shutdown.NONE);
      if (worked && lifecycle.shutdown() == Lifecycle.Shutdown.NONE) {
        model.faults.controllerServed();
      }
      if (worked && model.timeline.now() - hostMemoryUsedAt >= Timeline.SECOND) {
        hostMemoryUsedAt = model.timeline.now();
        hostMemory.use();
      }
      return worked;
    } catch (DmaException e) {
      if (e.isUnshared()) {
        lifecycle.fail();
      } else {
        lifecycle.fail("a queue lies outside the host's memory: " + e.getMessage());
      }
      return false;
    }
  }

  /** Sends the interrupts that are due, and returns when to look at them or a sync again. */
  public long finishTurn() {
    model.power.setCommandsWaiting(
        cache.isAwaited() || queues.hasUnfetchedIo() || dispatcher.holdsIo());
    long next = isServing() ? dispatcher.interruptHost() : Timeline.NEVER;
    return cache.isAwaited() ? Math.min(next, model.timeline.now() + SYNC_CHECK_NANOS) : next;
  }

  /** When the first of the commands that wait for their time is due. */
  public long nextCompletion() {
    return isServing() ? dispatcher.nextDue() : Timeline.NEVER;
  }

  /** A reset by the host, which may cure a fault or set one off. */
  public void reset(DriveEvent.ResetKind kind) {
    boolean wasEnabled = lifecycle.isEnabled();
    model.events.emit(new DriveEvent.Reset(kind));
    if (kind != DriveEvent.ResetKind.DETACH) {
      lifecycle.interruptShutdown("a reset (" + Names.of(kind) + ")");
    }
    if (kind == DriveEvent.ResetKind.CONTROLLER) {
      hostMemory.giveBack("the reset");
    }
    model.faults.apply(
        switch (kind) {
          case CONTROLLER, D3HOT_EXIT, DETACH -> Fault.Cure.Kind.RESET;
          case FLR, BUS, SUBSYSTEM -> Fault.Cure.Kind.FLR;
        });
    if (wasEnabled) {
      model.faults.happened(Trigger.Kind.RESET);
    }
    clear(kind);
  }

  /** Drops all that such a reset drops. */
  private void clear(DriveEvent.ResetKind kind) {
    hostMemory.abandon();
    suspendRules.unpark();
    selfTest.controllerReset();
    lifecycle.reset();
    dispatcher.reset();
    cache.dropWaiters();
    model.media.reset();
    features.reset(kind);
    model.asyncEvents.reset();
    if (kind != DriveEvent.ResetKind.CONTROLLER) {
      registers.forgetAdminQueues();
    }
  }

  @Override
  public Optional<String> enable() {
    return registers.createAdminQueues(queues);
  }

  @Override
  public void disable() {
    reset(DriveEvent.ResetKind.CONTROLLER);
  }

  @Override
  public void resetSubsystem() {
    reset(DriveEvent.ResetKind.SUBSYSTEM);
    subsystemResetListener.run();
  }

  @Override
  public void shutdownStarted() {
    hostMemory.giveBack("the shutdown");
    suspendRules.park("the shutdown");
    dispatcher.abortForShutdown();
  }

  @Override
  public void shutdownComplete() {
    try {
      dispatcher.endForShutdown(isServing());
    } catch (DmaException _) {
      // The host cannot hear of these commands, and cancels them itself.
    }
  }

  @Override
  public void effectsChanged() {
    // A halted controller no longer sees the host consume, so the pin would stay high for ever.
    if (model.faults.isHalted()) {
      endpoint.setIntx(false);
    }
  }

  @Override
  public void strike(Effect effect) {
    if (effect.kind() == Effect.Kind.QUEUES_LOST) {
      dispatcher.loseIoQueues();
    }
  }

  @Override
  public void save(RetainedState state) {
    namespaces.save(state);
    features.save(state);
    selfTest.save(state);
  }

  @Override
  public void restore(RetainedState state) {
    namespaces.restore(state);
    features.restore(state);
    if (model.profile.has(Capability.SELF_TEST)) {
      selfTest.restore(state);
    }
  }

  private void hostChose(int state) {
    if (model.power.states().get(state).operational()) {
      suspendRules.unpark();
    } else {
      suspendRules.park("the request for PS" + state);
    }
  }

  private Structures addAdminCommands(CommandTable admin, CommandTable io, DataTransfer transfer) {
    DriveProfile profile = model.profile;
    new QueueCommands(
            model.events,
            model.asyncEvents,
            endpoint,
            queues,
            dispatcher,
            lifecycle::hasValidEntrySizes)
        .addTo(admin, profile);
    new FeatureCommands(profile, features, namespaces, model.faults, model.events).addTo(admin);
    SmartLog smart =
        new SmartLog(profile, model.lifetime, model.errors, model.thermal, model.intervals);
    LogPages logs =
        new LogPages(
            profile,
            new LogPages.Sources(
                smart, model.errors, model.measurement, selfTest, features, admin, io),
            namespaces,
            model.asyncEvents,
            transfer);
    Identify identify =
        new Identify(
            profile, () -> model.shownIdentity, model.power.states(), namespaces, transfer);
    admin.add(0x02, "get-log-page", CommandTable.NO_EFFECTS, logs::get);
    admin.add(0x06, "identify", CommandTable.NO_EFFECTS, identify::run);
    admin.add(0x0c, "async-event-request", CommandTable.NO_EFFECTS, model.asyncEvents::request);
    if (profile.has(Capability.SELF_TEST)) {
      admin.add(
          0x14,
          "self-test",
          CommandTable.NO_EFFECTS,
          new SelfTestCommand(selfTest, namespaces)::run);
    }
    if (profile.has(Capability.FORMAT)) {
      admin.add(
          0x80,
          "format",
          Format.EFFECTS,
          new Format(namespaces, cache, model.asyncEvents, model.events, selfTest::formatting)
              ::run);
    }
    return new Structures(identify, logs);
  }
}

package drowse.nvme.controller;

import drowse.nvme.command.CommandTable;
import drowse.nvme.command.DataTransfer;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.faults.Effect;
import drowse.nvme.faults.Fault;
import drowse.nvme.faults.FaultEngine;
import drowse.nvme.faults.Trigger;
import drowse.nvme.features.FeatureCommands;
import drowse.nvme.features.Features;
import drowse.nvme.identify.Identify;
import drowse.nvme.io.Format;
import drowse.nvme.io.IoCommands;
import drowse.nvme.io.Namespaces;
import drowse.nvme.io.WriteCache;
import drowse.nvme.logs.LogPages;
import drowse.nvme.model.Model;
import drowse.nvme.profile.Capability;
import drowse.nvme.queues.Dispatcher;
import drowse.nvme.queues.Doorbells;
import drowse.nvme.queues.Interrupter;
import drowse.nvme.queues.QueueCommands;
import drowse.nvme.queues.Queues;
import drowse.nvme.registers.Lifecycle;
import drowse.nvme.registers.Registers;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.retained.Retainer;
import drowse.nvme.storage.BlockStore;
import drowse.pcie.DmaException;
import drowse.pcie.endpoint.Endpoint;
import drowse.pcie.time.Timeline;
import java.util.Optional;

/** The NVMe controller in front of the model: its parts, its resets and its turn of work. */
public final class Controller implements Retainer, Lifecycle.Listener, FaultEngine.Listener {
  private static final long SYNC_CHECK_NANOS = 100_000;

  public final Doorbells doorbells;
  public final Queues queues;
  public final Lifecycle lifecycle;
  public final Registers registers;
  public final Features features;
  private final Model model;
  private final Endpoint endpoint;
  private final Namespaces namespaces;
  private final WriteCache durability;
  private final Dispatcher dispatcher;

  public Controller(Model model, Endpoint endpoint, BlockStore store, boolean traceIo) {
    this.model = model;
    this.endpoint = endpoint;
    namespaces = new Namespaces(model.profile, store);
    durability = new WriteCache(store, model.events);
    doorbells = new Doorbells(endpoint);
    queues = new Queues(doorbells, model);
    Interrupter interrupter = new Interrupter(endpoint, queues, model);
    lifecycle = new Lifecycle(model, durability, this);
    registers = new Registers(model, lifecycle, interrupter);
    CommandTable admin = new CommandTable();
    IoCommands io = new IoCommands(model, namespaces, endpoint);
    dispatcher =
        new Dispatcher(model, endpoint, queues, interrupter, admin, io, durability, traceIo);
    DataTransfer transfer =
        new DataTransfer(endpoint, model.profile.storage().maxTransferBytes(), false);
    features =
        new Features(
            model, new Features.Parts(namespaces, queues, interrupter, dispatcher, io, transfer));
    addAdminCommands(admin, io.table(), transfer);
    model.faults.addListener(this);
  }

  /** Whether commands can be fetched or completed now. */
  public boolean isServing() {
    return lifecycle.isReady()
        && !lifecycle.isFatal()
        && !model.faults.isHalted()
        && endpoint.canReachMemory();
  }

  /** Serves what the doorbells said when last read, and says whether there was anything to do. */
  public boolean work() {
    durability.poll();
    try {
      return isServing() && dispatcher.serve(lifecycle.shutdown() == Lifecycle.Shutdown.NONE);
    } catch (DmaException e) {
      lifecycle.fail("a queue lies outside the host's memory: " + e.getMessage());
      return false;
    }
  }

  /** Sends the interrupts that are due, and returns when to look at them or a sync again. */
  public long finishTurn() {
    model.power.setSyncing(durability.isAwaited());
    long next = isServing() ? dispatcher.interruptHost() : Timeline.NEVER;
    return durability.isAwaited() ? Math.min(next, model.timeline.now() + SYNC_CHECK_NANOS) : next;
  }

  /** When the first of the commands that wait for their time is due. */
  public long nextCompletion() {
    return isServing() ? dispatcher.nextDue() : Timeline.NEVER;
  }

  public int outstandingCommands() {
    return lifecycle.shutdown() == Lifecycle.Shutdown.COMPLETE ? 0 : dispatcher.outstanding();
  }

  /** A reset by the host, which may cure a fault or set one off. */
  public void reset(DriveEvent.ResetKind kind) {
    boolean wasEnabled = lifecycle.isEnabled();
    model.events.emit(new DriveEvent.Reset(kind));
    model.faults.apply(
        switch (kind) {
          case CONTROLLER, D3HOT_EXIT, DETACH -> Fault.Cure.Kind.RESET;
          case FLR, BUS -> Fault.Cure.Kind.FLR;
        });
    if (wasEnabled) {
      model.faults.happened(Trigger.Kind.RESET);
    }
    clear(kind);
  }

  /** Drops all that such a reset drops. */
  public void clear(DriveEvent.ResetKind kind) {
    lifecycle.reset();
    dispatcher.reset();
    durability.dropWaiters();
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
  public void effectsChanged() {
    // A halted controller no longer sees the host consume, so the pin would stay high for ever.
    if (model.faults.isHalted()) {
      endpoint.setIntx(false);
    }
  }

  @Override
  public void strike(Effect.Kind effect) {
    if (effect == Effect.Kind.QUEUES_LOST) {
      dispatcher.loseIoQueues();
    }
  }

  @Override
  public void save(RetainedState state) {
    namespaces.save(state);
    features.save(state);
  }

  @Override
  public void restore(RetainedState state) {
    namespaces.restore(state);
    features.restore(state);
  }

  private void addAdminCommands(CommandTable admin, CommandTable io, DataTransfer transfer) {
    new QueueCommands(model, endpoint, queues, dispatcher, lifecycle::hasValidEntrySizes)
        .addTo(admin);
    new FeatureCommands(model, features, namespaces).addTo(admin);
    LogPages logs = new LogPages(model, namespaces, features, admin, io, transfer);
    admin.add(0x02, "get-log-page", CommandTable.NO_EFFECTS, logs::get);
    admin.add(
        0x06, "identify", CommandTable.NO_EFFECTS, new Identify(model, namespaces, transfer)::run);
    admin.add(0x0c, "async-event-request", CommandTable.NO_EFFECTS, model.asyncEvents::request);
    if (model.profile.has(Capability.FORMAT)) {
      admin.add(0x80, "format", Format.EFFECTS, new Format(model, namespaces)::run);
    }
  }
}

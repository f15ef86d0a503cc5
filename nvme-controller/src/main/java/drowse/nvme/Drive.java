package drowse.nvme;

import drowse.nvme.controller.Controller;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.faults.Fault;
import drowse.nvme.faults.Trigger;
import drowse.nvme.model.Model;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import drowse.nvme.queues.Doorbells;
import drowse.nvme.queues.Interrupter;
import drowse.nvme.retained.RetainedState;
import drowse.pcie.HostPorts;
import drowse.pcie.LinkState;
import drowse.pcie.PcieFunction;
import drowse.pcie.SharedWindow;
import drowse.pcie.bridge.Card;
import drowse.pcie.config.L1SubstatesCapability;
import drowse.pcie.config.LinkEnd;
import drowse.pcie.endpoint.Endpoint;
import drowse.pcie.time.DeviceClock;
import java.time.Duration;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The whole drive. Each call first brings the model up to the clock. One thread makes them all. */
public final class Drive implements PcieFunction, DriveControl {

  private static final double MAX_KELVIN = 1000;

  private final Model model;
  private final Endpoint endpoint;
  private final BusPort port;
  private final Controller controller;
  private final Supply supply;
  private final @Nullable DriveCard card;
  private final DoorbellMode doorbells;
  private final DeviceClock clock;
  private final Backoff backoff = new Backoff();
  private long linkWait;

  /** Powers the drive on. Retained state that it cannot hold throws IllegalArgumentException. */
  public Drive(DriveSetup setup) {
    clock = setup.clock();
    doorbells = setup.doorbells();
    model = new Model(setup.profile(), clock.timeline(), setup.sink());
    endpoint = new Endpoint(BusPort.endpointOf(setup.profile(), setup.inSlot()));
    controller = new Controller(model, endpoint, setup.store(), setup.cacheLoss(), setup.traceIo());
    port =
        new BusPort(endpoint, controller, model.timeline, model.events, model.faults, model.power);
    endpoint.addListener(port);
    supply =
        new Supply(model.timeline, model.power, controller, port, model::powerOn, model::powerOff);
    model.faults.addListener(supply);
    model.faults.setConditions(this::holds);
    card =
        setup.inSlot()
            ? new DriveCard(
                this,
                setup.profile().pcie().link(),
                new DriveCard.Parts(endpoint, port, controller, supply, model.power),
                model.faults,
                model.events)
            : null;
    RetainedState retained = setup.retained();
    if (retained != null) {
      model.restore(retained);
      controller.restore(retained);
    }
    controller.powerLost();

    powerOn("start");
    setup.profile().faults().forEach(this::addFault);
  }

  /** The drive as its slot sees it, if it was set up for one. */
  public Card card() {
    return inSlot();
  }

  /** What the drive would keep if it lost power now. */
  public RetainedState retain() {
    clock.catchUp();
    RetainedState state = new RetainedState();
    model.save(state);
    controller.save(state);
    return state;
  }

  /** What the host has set that bears on power. */
  public HostSettings hostSettings() {
    clock.catchUp();
    return new HostSettings(
        controller.features().powerValues(),
        model.power.workingState(),
        model.media.lacksHostMemory());
  }

  /**
   * Takes another drive's settings, so that I/O can be played with no host. Its time runs on by
   * itself.
   */
  public Playback playback(HostSettings settings) {
    controller.features().adopt(settings.features());
    model.media.setLackingHostMemory(settings.lacksHostMemory());
    model.power.setByHost(settings.workingState());
    model.timeline.advanceTo(model.power.settledAt());
    model.power.allowApst(true);
    return new Playback(model.timeline, model.media, card == null ? null : card.uplink());
  }

  @Override
  public long barSize(int bar) {
    return bar == 0 ? BusPort.BAR_BYTES : 0;
  }

  @Override
  public Optional<SharedWindow> sharedWindow() {
    return doorbells == DoorbellMode.MAPPED
        ? Optional.of(new SharedWindow(0, BusPort.DOORBELLS, Doorbells.BYTES))
        : Optional.empty();
  }

  @Override
  public int msixVectorCount() {
    return Interrupter.VECTORS;
  }

  @Override
  public void attach(HostPorts host) {
    clock.catchUp();
    controller.shareDoorbells(host.sharedWindow());
    endpoint.attach(host);
  }

  @Override
  public void detach() {
    controller.shareDoorbells(null);
    endpoint.detach();
    clock.catchUp();
    if (model.power.isPowered()) {
      port.resetEndpoint();
      controller.reset(DriveEvent.ResetKind.DETACH);
    }
  }

  @Override
  public void readConfig(int offset, byte[] into) {
    clock.catchUp();
    port.readConfig(offset, into);
  }

  @Override
  public void writeConfig(int offset, byte[] data) {
    clock.catchUp();
    port.writeConfig(offset, data);
  }

  @Override
  public void readBar(int bar, long offset, byte[] into) {
    clock.catchUp();
    port.readBar(Math.toIntExact(offset), into);
  }

  @Override
  public void writeBar(int bar, long offset, byte[] data) {
    clock.catchUp();
    port.writeBar(Math.toIntExact(offset), data);
  }

  @Override
  public void reset() {
    // A host that resets the bus is awake, though word of that may not have come yet.
    clock.catchUp();
    supply.onForReset();
    if (model.power.isPowered()) {
      port.resetEndpoint();
      controller.reset(DriveEvent.ResetKind.BUS);
    }
  }

  @Override
  public long poll() {
    // Doorbells before the clock: a command must not count from before it was submitted.
    controller.readDoorbells();
    long now = clock.catchUp();
    long linkAwakeAt = card == null ? now : card.uplink().setBusy(controller.needsLink());
    if (linkAwakeAt > now) {
      linkWait = Math.max(linkWait, linkAwakeAt - now);
      return Math.min(linkAwakeAt, model.timeline.nextDeadline()) - now;
    }
    model.media.setLinkWait(linkWait);
    linkWait = 0;
    boolean worked = controller.work();
    long next = Math.min(controller.finishTurn(), model.timeline.nextDeadline());
    if (worked) {
      backoff.worked(now);
      return 0;
    }
    long wait =
        Math.max(0, Math.min(next - now, Backoff.approach(controller.nextCompletion() - now)));
    if (!controller.isServing()) {
      return wait;
    }
    boolean polled = doorbells == DoorbellMode.MAPPED;
    if ((polled && backoff.isSpinning(now)) || controller.prepareToSleep()) {
      return 0;
    }
    return polled ? Math.min(wait, backoff.pause(now, model.power.wakeNanos())) : wait;
  }

  @Override
  public DriveProfile profile() {
    return model.profile;
  }

  @Override
  public DriveStatus status() {
    clock.catchUp();
    // QEMU's port has no L1.
    LinkState plain = model.power.isPowered() ? LinkState.L0 : LinkState.DOWN;
    return Snapshot.of(model, endpoint, controller, card == null ? plain : card.state());
  }

  @Override
  public byte[] identify() {
    clock.catchUp();
    return controller.structures().identify();
  }

  @Override
  public byte[] logPage(int id) {
    clock.catchUp();
    return controller.structures().log(id);
  }

  @Override
  public void setMeasuring(boolean on) {
    clock.catchUp();
    if (!model.profile.has(Capability.POWER_MEASUREMENT)) {
      throw new IllegalArgumentException("the drive lacks the capability power-measurement");
    }
    if (!on) {
      model.measurement.stop();
    } else if (model.measurement.isPaused()) {
      throw new IllegalArgumentException("the drive is off or shut down, and cannot measure");
    } else {
      model.measurement.start(0);
    }
    model.events.emit(new DriveEvent.MeasurementSet(on));
  }

  @Override
  public void record(DriveEvent event) {
    clock.catchUp();
    model.events.emit(event);
    if (event instanceof DriveEvent.HostSleep sleep) {
      controller.suspendRules().setSuspending(sleep.asleep());
    }
  }

  /** Whether a fault may keep a correct host waiting. */
  public boolean obstructsHost() {
    clock.catchUp();
    return model.faults.obstructsHost();
  }

  /** The machine has finished suspending, and the drive is as the host has left it. */
  public void machineAsleep() {
    clock.catchUp();
    controller.suspendRules().machineAsleep();
  }

  @Override
  public Duration beginAdvance(Duration duration) {
    clock.checkAdvance(duration);
    model.events.emit(new DriveEvent.ClockAdvance(duration.toNanos()));
    return continueAdvance(duration);
  }

  @Override
  public Duration continueAdvance(Duration left) {
    return Duration.ofNanos(clock.advance(left.toNanos()));
  }

  @Override
  public void setAmbient(double kelvin) {
    clock.catchUp();
    model.events.emit(new DriveEvent.TemperatureSet("ambient", checked(kelvin)));
    model.thermal.setAmbient(kelvin);
  }

  @Override
  public void setTemperature(double kelvin) {
    clock.catchUp();
    model.events.emit(new DriveEvent.TemperatureSet("temperature", checked(kelvin)));
    model.thermal.setTemperature(kelvin);
  }

  @Override
  public void disguise(UnaryOperator<Identity> change) {
    model.shownIdentity = change.apply(model.shownIdentity);
    endpoint.setId(model.shownIdentity.vendorId(), model.shownIdentity.deviceId());
  }

  @Override
  public void powerOff(String cause) {
    clock.catchUp();
    supply.off(cause, true);
  }

  @Override
  public void powerFail(String cause) {
    clock.catchUp();
    supply.off(cause, false);
  }

  @Override
  public void powerOn(String cause) {
    clock.catchUp();
    supply.on(cause);
  }

  @Override
  public void setPresent(boolean present) {
    clock.catchUp();
    inSlot().uplink().setPresent(present);
  }

  @Override
  public void addFault(Fault fault) {
    clock.catchUp();
    if (card == null) {
      fault.checkFitsWithoutLink();
    }
    model.faults.add(fault);
  }

  @Override
  public void clearFaults() {
    clock.catchUp();
    model.faults.clear();
  }

  @Override
  public void releaseHolds() {
    clock.catchUp();
    model.faults.release();
  }

  private DriveCard inSlot() {
    if (card == null) {
      throw new IllegalArgumentException("the drive is in no slot: that needs --platform laptop");
    }
    return card;
  }

  private boolean holds(Trigger.Condition condition) {
    LinkEnd link = endpoint.linkEnd();
    int substates = link.express().isL1Enabled() ? link.substates().enables() : 0;
    return switch (condition) {
      case ALWAYS -> true;
      case ASPM -> endpoint.isAspmEnabled();
      case L1_1 -> (substates & L1SubstatesCapability.ASPM_L1_1) != 0;
      case L1_2 -> (substates & L1SubstatesCapability.ASPM_L1_2) != 0;
      case APST -> controller.features().isApstEnabled();
      case HOST_MEMORY -> controller.features().hostMemoryBytes() != 0;
    };
  }

  private static double checked(double kelvin) {
    if (kelvin > 0 && kelvin <= MAX_KELVIN) {
      return kelvin;
    }
    throw new IllegalArgumentException("a temperature must be above 0 K and at most 1000 K");
  }
}

package drowse.nvme;

import drowse.nvme.controller.Controller;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.faults.Fault;
import drowse.nvme.model.Model;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.queues.Doorbells;
import drowse.nvme.queues.Interrupter;
import drowse.nvme.retained.RetainedState;
import drowse.pcie.HostPorts;
import drowse.pcie.PcieFunction;
import drowse.pcie.SharedWindow;
import drowse.pcie.time.NanoClock;
import java.time.Duration;
import java.util.Optional;

/** The whole drive. Each call first brings the model up to the clock. One thread makes them all. */
public final class Drive implements PcieFunction, DriveControl {
  private static final Duration MAX_ADVANCE = Duration.ofDays(90);
  private static final Duration MAX_AGE = Duration.ofDays(100 * 365);
  private static final double MAX_KELVIN = 1000;

  private final Model model;
  private final BusPort port;
  private final Controller controller;
  private final DoorbellMode doorbells;
  private final NanoClock clock;
  private final Backoff backoff = new Backoff();
  private long clockAtZero;

  /** Powers the drive on. Retained state that it cannot hold throws IllegalArgumentException. */
  public Drive(DriveSetup setup) {
    model = new Model(setup.profile(), setup.sink());
    port = new BusPort(model, setup.store(), setup.traceIo());
    controller = port.controller;
    doorbells = setup.doorbells();
    clock = setup.clock();
    RetainedState retained = setup.retained();
    if (retained != null) {
      model.restore(retained);
      controller.restore(retained);
    }
    controller.clear(DriveEvent.ResetKind.BUS);
    clockAtZero = clock.nanoTime();
    powerOn("start");
    setup.profile().faults().forEach(model.faults::add);
  }

  /** What the drive would keep if it lost power now. */
  public RetainedState retain() {
    catchUp();
    RetainedState state = new RetainedState();
    model.save(state);
    controller.save(state);
    return state;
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
    catchUp();
    controller.doorbells.share(host.sharedWindow());
    port.endpoint.attach(host);
  }

  @Override
  public void detach() {
    controller.doorbells.share(null);
    port.endpoint.detach();
    catchUp();
    if (model.power.isPowered()) {
      port.resetEndpoint();
      controller.reset(DriveEvent.ResetKind.DETACH);
    }
  }

  @Override
  public void readConfig(int offset, byte[] into) {
    catchUp();
    port.readConfig(offset, into);
  }

  @Override
  public void writeConfig(int offset, byte[] data) {
    catchUp();
    port.writeConfig(offset, data);
  }

  @Override
  public void readBar(int bar, long offset, byte[] into) {
    catchUp();
    port.readBar(Math.toIntExact(offset), into);
  }

  @Override
  public void writeBar(int bar, long offset, byte[] data) {
    catchUp();
    port.writeBar(Math.toIntExact(offset), data);
  }

  @Override
  public void reset() {
    // A host that resets the bus is awake, though word of that may not have come yet.
    powerOn("bus reset");
    port.resetEndpoint();
    controller.reset(DriveEvent.ResetKind.BUS);
  }

  @Override
  public long poll() {
    // Doorbells before the clock: a command must not count from before it was submitted.
    controller.queues.readTails();
    long now = catchUp();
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
    if ((polled && backoff.isSpinning(now)) || controller.queues.prepareToSleep()) {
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
    catchUp();
    return Snapshot.of(model, port);
  }

  @Override
  public void record(DriveEvent event) {
    catchUp();
    model.events.emit(event);
  }

  @Override
  public void advance(Duration duration) {
    if (duration.isNegative() || duration.compareTo(MAX_ADVANCE) > 0) {
      throw new IllegalArgumentException(
          "the clock moves forward by at most " + MAX_ADVANCE.toDays() + " days at a time");
    }
    if (duration.plusNanos(catchUp()).compareTo(MAX_AGE) > 0) {
      throw new IllegalArgumentException("the clock cannot go past 100 years");
    }
    model.events.emit(new DriveEvent.ClockAdvance(duration.toNanos()));
    clockAtZero -= duration.toNanos();
    catchUp();
  }

  @Override
  public void setAmbient(double kelvin) {
    catchUp();
    model.thermal.setAmbient(checked(kelvin));
  }

  @Override
  public void setTemperature(double kelvin) {
    catchUp();
    model.thermal.setTemperature(checked(kelvin));
  }

  @Override
  public void powerOff(String cause) {
    catchUp();
    if (model.power.isPowered()) {
      model.powerOff(cause);
      port.resetEndpoint();
      controller.clear(DriveEvent.ResetKind.BUS);
    }
  }

  @Override
  public void powerOn(String cause) {
    catchUp();
    if (!model.power.isPowered()) {
      model.powerOn(cause);
      controller.lifecycle.poweredOn();
    }
  }

  @Override
  public void addFault(Fault fault) {
    catchUp();
    model.faults.add(fault);
  }

  @Override
  public void clearFaults() {
    catchUp();
    model.faults.clear();
  }

  private long catchUp() {
    model.timeline.advanceTo(clock.nanoTime() - clockAtZero);
    return model.timeline.now();
  }

  private static double checked(double kelvin) {
    if (kelvin > 0 && kelvin <= MAX_KELVIN) {
      return kelvin;
    }
    throw new IllegalArgumentException("a temperature must be above 0 K and at most 1000 K");
  }
}

package drowse.nvme.model;

import drowse.nvme.async.AsyncEvents;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventSink;
import drowse.nvme.events.EventStream;
import drowse.nvme.events.HostRule;
import drowse.nvme.faults.Fault;
import drowse.nvme.faults.FaultEngine;
import drowse.nvme.faults.Trigger;
import drowse.nvme.health.ErrorHistory;
import drowse.nvme.health.Lifetime;
import drowse.nvme.power.EnergyLedger;
import drowse.nvme.power.IntervalMeter;
import drowse.nvme.power.IntervalPower;
import drowse.nvme.power.Media;
import drowse.nvme.power.PowerMeasurement;
import drowse.nvme.power.PowerModel;
import drowse.nvme.power.Timestamp;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import drowse.nvme.profile.PowerState;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.retained.Retainer;
import drowse.nvme.thermal.ThermalModel;
import drowse.pcie.time.Timeline;
import java.util.List;

/** The drive behind the controller. It does no I/O and knows time only from its timeline. */
public final class Model implements Retainer {
  public final DriveProfile profile;
  public Identity shownIdentity;
  public final Timeline timeline;
  public final Timestamp timestamp;
  public final IntervalPower intervals = new IntervalPower();
  public final ErrorHistory errors = new ErrorHistory();
  public final EnergyLedger ledger;
  public final EventStream events;
  public final FaultEngine faults;
  public final AsyncEvents asyncEvents;
  public final PowerModel power;
  public final Media media;
  public final PowerMeasurement measurement;
  public final ThermalModel thermal;
  public final Lifetime lifetime;

  private final Sampler sampler;

  private long poweredAt;

  public Model(DriveProfile profile, Timeline timeline, EventSink sink) {
    this.profile = profile;
    shownIdentity = profile.identity();
    this.timeline = timeline;
    timestamp = new Timestamp(timeline);
    List<PowerState> states = profile.states();
    ledger = new EnergyLedger(timeline, states.size());
    events = new EventStream(timeline, ledger::microjoules, sink);
    faults = new FaultEngine(timeline, events, states.size(), s -> states.get(s).operational());
    asyncEvents = new AsyncEvents(events);
    power = new PowerModel(profile, timeline, ledger, events, faults);
    media = new Media(timeline, power, faults);
    measurement = new PowerMeasurement(states, timeline, ledger, timestamp, events);
    thermal = new ThermalModel(profile.thermal(), power, faults, events, asyncEvents);
    lifetime = new Lifetime(ledger);
    sampler = new Sampler(events, lifetime);
    faults.addListener(power);
    faults.addListener(thermal);
    new IntervalMeter(timeline, ledger, this::passSecond).start();
  }

  public void powerOn(String cause) {
    events.emit(new DriveEvent.Supply(true, cause));
    power.setPowered(true);
    poweredAt = timeline.now();
    lifetime.countPowerOn();
    timestamp.clear();
    measurement.resume();
    thermal.react();
    faults.happened(Trigger.Kind.POWER_ON);
  }

  /** With {@code hostsDoing}, the host should have shut the drive down first. */
  public void powerOff(String cause, boolean hostsDoing) {
    if (lifetime.countPowerOff() && hostsDoing) {
      events.ruleBroken(
          HostRule.POWER_LOSS_WITHOUT_SHUTDOWN,
          "power went (" + cause + ") before CSTS.SHST reported a complete shutdown");
    }
    events.emit(new DriveEvent.Supply(false, cause));
    power.setPowered(false);
    measurement.pause();
    errors.clear();
    intervals.clear();
    faults.apply(Fault.Cure.Kind.POWER_CYCLE);
  }

  @Override
  public void save(RetainedState state) {
    retainers().forEach(part -> part.save(state));
  }

  @Override
  public void restore(RetainedState state) {
    retainers().forEach(part -> part.restore(state));
    sampler.countFromHere();
  }

  private List<Retainer> retainers() {
    return List.of(lifetime, errors, measurement, thermal.thresholds(), thermal.throttle());
  }

  private void passSecond(long meanMicrowatts) {
    thermal.passSecond(meanMicrowatts);
    sampler.passSecond(meanMicrowatts, thermal.sensedKelvin());
    if (power.isPowered() && timeline.now() - poweredAt >= Timeline.SECOND) {
      intervals.passSecond(meanMicrowatts);
    }
  }
}

package drowse.nvme.thermal;

import drowse.nvme.async.AsyncEventKind;
import drowse.nvme.async.AsyncEvents;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.faults.Effect;
import drowse.nvme.faults.FaultEngine;
import drowse.nvme.power.PowerModel;
import drowse.nvme.profile.ThermalTraits;
import java.util.Arrays;

/** The sensor, and all that the drive does about what it reads. */
public final class ThermalModel implements FaultEngine.Listener {
  private final Heat heat;
  private final Thresholds[] thresholds;
  private final Throttle throttle = new Throttle();
  private final PowerModel power;
  private final FaultEngine faults;
  private final EventStream events;
  private final AsyncEvents asyncEvents;
  private boolean warning;

  public ThermalModel(
      ThermalTraits traits,
      PowerModel power,
      FaultEngine faults,
      EventStream events,
      AsyncEvents asyncEvents) {
    this.power = power;
    this.faults = faults;
    this.events = events;
    this.asyncEvents = asyncEvents;
    heat = new Heat(traits);
    thresholds = new Thresholds[1 + traits.sensors()];
    Arrays.setAll(thresholds, _ -> new Thresholds(traits));
  }

  /** What the sensor says, which a fault can falsify. */
  public double sensedKelvin() {
    return faults.sensed(heat.kelvin());
  }

  public int compositeKelvin() {
    return Math.clamp(Math.round(sensedKelvin()), 0, 0xffff);
  }

  /** Sensor 0 is the composite one; each further one reads 1 K more than the one before. */
  public int sensorKelvin(int sensor) {
    return Math.min(compositeKelvin() + sensor, 0xffff);
  }

  public double ambientKelvin() {
    return heat.ambientKelvin();
  }

  /** The temperature bit of SMART's critical warning. */
  public boolean isWarning() {
    return warning;
  }

  public Thresholds thresholds() {
    return thresholds[0];
  }

  public Throttle throttle() {
    return throttle;
  }

  public void passSecond(long meanMicrowatts) {
    if (power.isOperational()) {
      thresholds().passOperationalSecond(compositeKelvin());
    }
    if (power.isPowered()) {
      throttle.passSecond();
    }
    heat.passSecond(meanMicrowatts);
    react();
  }

  public void setAmbient(double kelvin) {
    heat.setAmbientKelvin(kelvin);
  }

  public void setTemperature(double kelvin) {
    heat.setKelvin(kelvin);
    react();
  }

  /** Acts at the next {@link #react}. */
  public void setThresholds(int sensor, Thresholds.Threshold over, Thresholds.Threshold under) {
    thresholds[sensor].set(over, under);
  }

  public void setThrottleTemperatures(int tmt1, int tmt2) {
    throttle.set(tmt1, tmt2);
    react();
  }

  @Override
  public void effectsChanged() {
    react();
  }

  /** Acts on the present reading. A drive without power does nothing. */
  public void react() {
    if (!power.isPowered()) {
      return;
    }
    int kelvin = compositeKelvin();
    boolean recovered = false;
    boolean raised = faults.holds(Effect.Kind.WARNING_STUCK);
    for (int sensor = 0; sensor < thresholds.length; sensor++) {
      recovered |= thresholds[sensor].read(sensorKelvin(sensor));
      raised |= thresholds[sensor].isCrossed();
    }
    if (raised != warning) {
      warning = raised;
      events.emit(new DriveEvent.TemperatureWarning(raised, kelvin));
      if (raised) {
        asyncEvents.raise(AsyncEventKind.TEMPERATURE);
      } else if (recovered) {
        asyncEvents.raise(AsyncEventKind.HYSTERESIS_RECOVERY);
      }
    }
    if (throttle.read(kelvin)) {
      power.setThrottleDivisor(throttle.divisor());
      events.emit(new DriveEvent.Throttle(throttle.level()));
    }
  }
}

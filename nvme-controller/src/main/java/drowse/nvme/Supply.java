package drowse.nvme;

import drowse.nvme.controller.Controller;
import drowse.nvme.faults.Effect;
import drowse.nvme.faults.FaultEngine;
import drowse.nvme.power.PowerModel;
import drowse.pcie.DeviceState;
import drowse.pcie.time.Timeline;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The drive's power: what its coming and going does to each part. */
final class Supply implements FaultEngine.Listener {
  /** The drive behind the controller, as far as power goes. */
  interface Core {
    void powerOff(String cause, boolean hostsDoing);
  }

  private final PowerModel power;
  private final Controller controller;
  private final BusPort port;
  private final Consumer<String> coreOn;
  private final Core core;
  private final Timeline.Timer outage;
  private String lastCause = "";
  private BooleanSupplier available = () -> true;

  Supply(
      Timeline timeline,
      PowerModel power,
      Controller controller,
      BusPort port,
      Consumer<String> coreOn,
      Core core) {
    this.power = power;
    this.controller = controller;
    this.port = port;
    this.coreOn = coreOn;
    this.core = core;
    outage = timeline.newTimer(() -> on("fault"));
  }

  /** From now on the drive has power only while its slot gives it. */
  void dependOn(BooleanSupplier slot) {
    available = slot;
  }

  /** The host has reset the bus, so it is awake from whatever took the power. */
  void onForReset() {
    on(lastCause);
  }

  void on(String cause) {
    if (!power.isPowered() && available.getAsBoolean()) {
      outage.cancel();
      coreOn.accept(cause);
      port.resetEndpoint();
      controller.poweredOn();
    }
  }

  /** With {@code warned}, the host knew, and should have shut the drive down. */
  void off(String cause, boolean warned) {
    outage.cancel();
    lose(cause, warned, port::resetEndpoint);
  }

  void enterD3cold() {
    if (power.isPowered()) {
      power.expectD3cold();
      lose(DeviceState.D3_COLD.label(), true, port::enterD3cold);
    }
  }

  @Override
  public void effectsChanged() {}

  @Override
  public void strike(Effect effect) {
    if (effect.kind() == Effect.Kind.POWER_LOSS && power.isPowered()) {
      off("fault", false);
      // At least a millisecond, so that a fault on power-on cannot hold the clock still.
      outage.setAfter(Math.max(1_000_000, (long) effect.amount()));
    }
  }

  private void lose(String cause, boolean warned, Runnable resetConfig) {
    if (power.isPowered()) {
      lastCause = cause;
      core.powerOff(cause, warned && !controller.isShutdownExcused());
      resetConfig.run();
      controller.powerLost();
    }
  }
}

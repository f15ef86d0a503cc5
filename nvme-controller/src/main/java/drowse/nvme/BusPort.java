package drowse.nvme;

import drowse.nvme.controller.Controller;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.events.HostRule;
import drowse.nvme.faults.Effect;
import drowse.nvme.faults.FaultEngine;
import drowse.nvme.faults.Trigger;
import drowse.nvme.power.PowerModel;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import drowse.nvme.queues.Interrupter;
import drowse.pcie.DeviceState;
import drowse.pcie.LittleEndian;
import drowse.pcie.config.ExpressSpec;
import drowse.pcie.endpoint.Endpoint;
import drowse.pcie.endpoint.EndpointSpec;
import drowse.pcie.time.Timeline;
import java.util.Arrays;

/** The drive's config space and BAR, with the faults and host rules that apply to an access. */
final class BusPort implements Endpoint.Listener {
  static final int BAR_BYTES = 0x4000;
  static final int DOORBELLS = 0x1000;

  private static final int MSIX = 0x2000;
  private static final int NVME_CLASS = 0x01_08_02;

  /** The rule is 10 ms (PCI Express Base 5.0 §5.9); the host's clock is not exactly ours. */
  private static final long D3HOT_RECOVERY_NANOS = 9_000_000;

  private final Endpoint endpoint;
  private final Controller controller;
  private final Timeline timeline;
  private final EventStream events;
  private final FaultEngine faults;
  private final PowerModel power;
  private boolean aspm;
  private long leftD3hotAt = -D3HOT_RECOVERY_NANOS;

  BusPort(
      Endpoint endpoint,
      Controller controller,
      Timeline timeline,
      EventStream events,
      FaultEngine faults,
      PowerModel power) {
    this.endpoint = endpoint;
    this.controller = controller;
    this.timeline = timeline;
    this.events = events;
    this.faults = faults;
    this.power = power;
    aspm = endpoint.isAspmEnabled();
  }

  static EndpointSpec endpointOf(DriveProfile profile, boolean inSlot) {
    Identity identity = profile.identity();
    // In a slot, firmware sets ASPM. Else it is L0s, which is all that QEMU's root port offers.
    ExpressSpec.Aspm aspm =
        profile.pcie().aspmOnAfterReset() && !inSlot ? ExpressSpec.Aspm.L0S : ExpressSpec.Aspm.NONE;
    return new EndpointSpec(
        identity.vendorId(),
        identity.deviceId(),
        identity.subsystemVendorId(),
        NVME_CLASS,
        BAR_BYTES,
        Interrupter.VECTORS,
        MSIX,
        new ExpressSpec(ExpressSpec.Type.ENDPOINT, ExpressSpec.Aspm.L0S_AND_L1, aspm, inSlot),
        !inSlot,
        profile.pcie().noSoftReset());
  }

  void readConfig(int offset, byte[] into) {
    if (power.isPowered()) {
      configAccessed(Trigger.Kind.CONFIG_READ, offset);
    }
    if (isOffTheBus()) {
      Arrays.fill(into, (byte) 0xff);
    } else {
      endpoint.readConfig(offset, into);
    }
  }

  // A drive that a fault took off the bus still takes writes, so that a reset can cure it.
  void writeConfig(int offset, byte[] data) {
    if (!power.isPowered()) {
      return;
    }
    events.emit(
        new DriveEvent.ConfigWrite(
            offset, data.length, LittleEndian.get(data, 0, Math.min(data.length, Integer.BYTES))));
    configAccessed(Trigger.Kind.CONFIG_WRITE, offset);
    DeviceState before = endpoint.deviceState();
    boolean wasMaster = endpoint.canReachMemory();
    endpoint.writeConfig(offset, data);
    announceAspm();
    if (!endpoint.canReachMemory()) {
      controller.memoryOutOfReach();
    } else if (!wasMaster && before == DeviceState.D0) {
      faults.functionEnabled();
    }
    if (before == DeviceState.D3_HOT && endpoint.deviceState() == DeviceState.D0) {
      leftD3hotAt = timeline.now();
      faults.happened(Trigger.Kind.D3HOT_EXIT);
    }
  }

  void readBar(int offset, byte[] into) {
    checkRecovery("BAR 0", offset);
    if (!power.isPowered() || !endpoint.decodesBar() || faults.hidesRegisters()) {
      Arrays.fill(into, (byte) 0xff);
    } else if (offset >= MSIX) {
      endpoint.readMsix(offset, into);
    } else {
      controller.readRegisters(offset, into);
    }
  }

  void writeBar(int offset, byte[] data) {
    checkRecovery("BAR 0", offset);
    if (!power.isPowered() || !endpoint.decodesBar()) {
      return;
    }
    if (offset >= MSIX) {
      endpoint.writeMsix(offset, data);
    } else if (offset >= DOORBELLS) {
      controller.writeDoorbells(offset - DOORBELLS, data);
    } else {
      controller.writeRegisters(offset, data);
    }
  }

  void enterD3cold() {
    endpoint.enterD3cold();
    announceAspm();
    forgetD3hotExit();
  }

  /** Puts config space as it is after a conventional reset. */
  void resetEndpoint() {
    endpoint.reset();
    announceAspm();
    forgetD3hotExit();
  }

  @Override
  public void deviceStateChanged(DeviceState from, DeviceState to) {
    events.emit(new DriveEvent.DeviceStateChange(from, to));
    if (to == DeviceState.D3_HOT) {
      controller.enteredD3hot();
    }
    power.setD3hot(to == DeviceState.D3_HOT);
  }

  @Override
  public void functionReset(boolean flr) {
    controller.reset(flr ? DriveEvent.ResetKind.FLR : DriveEvent.ResetKind.D3HOT_EXIT);
  }

  void announceAspm() {
    if (aspm != endpoint.isAspmEnabled()) {
      aspm = !aspm;
      events.emit(new DriveEvent.AspmChange(aspm));
    }
  }

  private boolean isOffTheBus() {
    return !power.isPowered() || faults.holds(Effect.Kind.DROP_OFF);
  }

  private void configAccessed(Trigger.Kind kind, int offset) {
    // QEMU itself reads PMCSR back at once.
    if (!endpoint.isPowerControl(offset)) {
      checkRecovery("config space", offset);
    }
    faults.happened(kind);
    faults.happened(Trigger.Kind.CONFIG);
  }

  private void checkRecovery(String space, int offset) {
    long waited = timeline.now() - leftD3hotAt;
    if (waited < D3HOT_RECOVERY_NANOS) {
      forgetD3hotExit();
      events.ruleBroken(
          HostRule.EARLY_ACCESS_AFTER_D3HOT,
          "%s was accessed at 0x%x after %d us".formatted(space, offset, waited / 1000));
    }
  }

  private void forgetD3hotExit() {
    leftD3hotAt = -D3HOT_RECOVERY_NANOS;
  }
}

package drowse.nvme;

import drowse.nvme.controller.Controller;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.HostRule;
import drowse.nvme.faults.Effect;
import drowse.nvme.faults.Trigger;
import drowse.nvme.model.Model;
import drowse.nvme.profile.Identity;
import drowse.nvme.profile.PcieTraits;
import drowse.nvme.queues.Interrupter;
import drowse.nvme.storage.BlockStore;
import drowse.pcie.DeviceState;
import drowse.pcie.LittleEndian;
import drowse.pcie.endpoint.Endpoint;
import drowse.pcie.endpoint.EndpointSpec;
import java.util.Arrays;

/** The drive's config space and BAR, with the faults and host rules that apply to an access. */
public final class BusPort implements Endpoint.Listener {
  public static final int BAR_BYTES = 0x4000;
  public static final int DOORBELLS = 0x1000;

  private static final int MSIX = 0x2000;
  private static final int NVME_CLASS = 0x01_08_02;

  /** The rule is 10 ms (PCI Express Base 5.0 §5.9); the host's clock is not exactly ours. */
  private static final long D3HOT_RECOVERY_NANOS = 9_000_000;

  public final Endpoint endpoint;
  public final Controller controller;
  private final Model model;
  private long leftD3hotAt = -D3HOT_RECOVERY_NANOS;

  public BusPort(Model model, BlockStore store, boolean traceIo) {
    this.model = model;
    Identity identity = model.profile.identity();
    PcieTraits traits = model.profile.pcie();
    endpoint =
        new Endpoint(
            new EndpointSpec(
                identity.vendorId(),
                identity.deviceId(),
                identity.subsystemVendorId(),
                NVME_CLASS,
                BAR_BYTES,
                Interrupter.VECTORS,
                MSIX,
                traits.aspmOnAfterReset(),
                traits.noSoftReset()),
            this);
    controller = new Controller(model, endpoint, store, traceIo);
  }

  public void readConfig(int offset, byte[] into) {
    if (model.power.isPowered()) {
      configAccessed(Trigger.Kind.CONFIG_READ, offset);
    }
    if (isOffTheBus()) {
      Arrays.fill(into, (byte) 0xff);
    } else {
      endpoint.readConfig(offset, into);
    }
  }

  // A drive that a fault took off the bus still takes writes, so that a reset can cure it.
  public void writeConfig(int offset, byte[] data) {
    if (!model.power.isPowered()) {
      return;
    }
    model.events.emit(
        new DriveEvent.ConfigWrite(
            offset, data.length, LittleEndian.get(data, 0, Math.min(data.length, Integer.BYTES))));
    configAccessed(Trigger.Kind.CONFIG_WRITE, offset);
    DeviceState before = endpoint.deviceState();
    endpoint.writeConfig(offset, data);
    if (before == DeviceState.D3_HOT && endpoint.deviceState() == DeviceState.D0) {
      leftD3hotAt = model.timeline.now();
      model.faults.happened(Trigger.Kind.D3HOT_EXIT);
    }
  }

  public void readBar(int offset, byte[] into) {
    checkRecovery("BAR 0", offset);
    if (isOffTheBus()
        || endpoint.deviceState() != DeviceState.D0
        || model.faults.holds(Effect.Kind.REGISTERS_DEAD)) {
      Arrays.fill(into, (byte) 0xff);
    } else if (offset >= MSIX) {
      endpoint.readMsix(offset, into);
    } else {
      controller.registers.read(offset, into);
    }
  }

  public void writeBar(int offset, byte[] data) {
    checkRecovery("BAR 0", offset);
    if (!model.power.isPowered() || endpoint.deviceState() != DeviceState.D0) {
      return;
    }
    if (offset >= MSIX) {
      endpoint.writeMsix(offset, data);
    } else if (offset >= DOORBELLS) {
      controller.doorbells.write(offset - DOORBELLS, data);
    } else {
      controller.registers.write(offset, data);
    }
  }

  /** Puts config space as it is after a conventional reset. */
  public void resetEndpoint() {
    endpoint.reset();
    forgetD3hotExit();
  }

  @Override
  public void deviceStateChanged(DeviceState from, DeviceState to) {
    model.events.emit(new DriveEvent.DeviceStateChange(from, to));
    int outstanding = to == DeviceState.D3_HOT ? controller.outstandingCommands() : 0;
    if (outstanding > 0) {
      model.events.ruleBroken(HostRule.D3HOT_WITH_COMMANDS, "commands outstanding: " + outstanding);
    }
    model.power.setD3hot(to == DeviceState.D3_HOT);
  }

  @Override
  public void functionReset(boolean flr) {
    controller.reset(flr ? DriveEvent.ResetKind.FLR : DriveEvent.ResetKind.D3HOT_EXIT);
  }

  private boolean isOffTheBus() {
    return !model.power.isPowered() || model.faults.holds(Effect.Kind.DROP_OFF);
  }

  private void configAccessed(Trigger.Kind kind, int offset) {
    // QEMU itself reads PMCSR back at once.
    if (!endpoint.isPowerControl(offset)) {
      checkRecovery("config space", offset);
    }
    model.faults.happened(kind);
    model.faults.happened(Trigger.Kind.CONFIG);
  }

  private void checkRecovery(String space, int offset) {
    long waited = model.timeline.now() - leftD3hotAt;
    if (waited < D3HOT_RECOVERY_NANOS) {
      forgetD3hotExit();
      model.events.ruleBroken(
          HostRule.EARLY_ACCESS_AFTER_D3HOT,
          "%s was accessed at 0x%x after %d us".formatted(space, offset, waited / 1000));
    }
  }

  private void forgetD3hotExit() {
    leftD3hotAt = -D3HOT_RECOVERY_NANOS;
  }
}

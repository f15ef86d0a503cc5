package drowse.pcie.endpoint;

import drowse.pcie.DeviceState;
import drowse.pcie.DmaException;
import drowse.pcie.HostMemory;
import drowse.pcie.HostPorts;
import drowse.pcie.config.ConfigSpace;
import drowse.pcie.config.ExpressCapability;
import drowse.pcie.config.L1SubstatesCapability;
import drowse.pcie.config.LinkEnd;
import drowse.pcie.config.LtrCapability;
import drowse.pcie.config.MsixCapability;
import drowse.pcie.config.PowerManagementCapability;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The PCIe half of a device: config space, D-states and interrupts. It stands between the device
 * and the host, so that nothing reaches the host in D3hot or with bus mastering off.
 */
public final class Endpoint {
  /** What a config write can ask of the device. */
  public interface Listener {
    void deviceStateChanged(DeviceState from, DeviceState to);

    /** Config space was reset by an FLR, or else by leaving D3hot without No_Soft_Reset. */
    void functionReset(boolean flr);
  }

  private static final int RESTORE_MICROS = 10;
  private static final int POWER_ON_MICROS = 10;

  private final ConfigSpace config = new ConfigSpace();
  private final EndpointHeader header;
  private final PowerManagementCapability powerManagement;
  private final MsixCapability msix;
  private final ExpressCapability express;
  private final LtrCapability ltr;
  private final LinkEnd linkEnd;
  private final boolean noSoftReset;
  private final List<Listener> listeners = new ArrayList<>();

  private @Nullable HostPorts host;
  private @Nullable HostMemory reachableMemory;
  private DeviceState state = DeviceState.D0;
  private boolean hostControlsDecoding;
  private boolean decoding = true;
  private boolean msixEnabled;
  private boolean intxWanted;
  private boolean intxAsserted;

  public Endpoint(EndpointSpec spec) {
    noSoftReset = spec.noSoftReset();
    header = new EndpointHeader(config, spec);
    powerManagement = new PowerManagementCapability(config, noSoftReset);
    msix = new MsixCapability(config, spec.msixVectors(), spec.msixOffset());
    express = new ExpressCapability(config, spec.express());
    ltr = new LtrCapability(config);
    linkEnd =
        new LinkEnd(
            express, new L1SubstatesCapability(config, RESTORE_MICROS, POWER_ON_MICROS, false));
  }

  public void addListener(Listener listener) {
    listeners.add(listener);
  }

  public void attach(HostPorts ports) {
    host = ports;
    hostControlsDecoding = false;
    intxAsserted = false;
    updateOutputs();
  }

  public void detach() {
    host = null;
    updateOutputs();
  }

  public void readConfig(int offset, byte[] into) {
    config.read(offset, into);
  }

  public void writeConfig(int offset, byte[] data) {
    config.write(offset, data);
    boolean flr = express.isFlrRequested();
    DeviceState before = state;
    enter(flr ? DeviceState.D0 : powerManagement.settle(before));
    if (flr || (before != state && state == DeviceState.D0 && !noSoftReset)) {
      config.resetFunction();
      resetInterrupts();
      listeners.forEach(listener -> listener.functionReset(flr));
    }
    updateOutputs();
  }

  /** Reads the MSI-X table or pending bits, at an offset from the start of the BAR. */
  public void readMsix(long barOffset, byte[] into) {
    msix.read(barOffset, into);
  }

  public void writeMsix(long barOffset, byte[] data) {
    msix.write(barOffset, data);
    updateOutputs();
  }

  /** A conventional reset or a loss of power. The caller resets the device itself. */
  public void reset() {
    resetInto(DeviceState.D0);
  }

  /** A loss of power that the host asked its slot for. A reset ends the state. */
  public void enterD3cold() {
    resetInto(DeviceState.D3_COLD);
  }

  public LinkEnd linkEnd() {
    return linkEnd;
  }

  public LtrCapability ltr() {
    return ltr;
  }

  public long barAddress() {
    return header.barAddress();
  }

  /** Gives the BAR its address, as firmware does. */
  public void placeBar(int address) {
    header.placeBar(address);
  }

  public boolean isMemorySpaceEnabled() {
    return header.isMemorySpaceEnabled();
  }

  public void setId(int vendor, int device) {
    header.setId(vendor, device);
  }

  public DeviceState deviceState() {
    return state;
  }

  public boolean isAspmEnabled() {
    return express.isAspmEnabled();
  }

  public boolean isMsixEnabled() {
    return msixEnabled;
  }

  /** Whether an access at this config offset is to PMCSR. */
  public boolean isPowerControl(int offset) {
    return powerManagement.isControlStatus(offset);
  }

  /**
   * Whether the BAR answers. SPDK's client never sets Memory Space Enable, and is served anyway.
   */
  public boolean decodesBar() {
    return decoding;
  }

  public boolean canReachMemory() {
    return reachableMemory != null;
  }

  /** The host's memory, for use until the next call into the function. */
  public HostMemory memory() {
    if (reachableMemory == null) {
      throw new DmaException("the function is not a bus master in D0");
    }
    return reachableMemory;
  }

  /** Sends an MSI-X message, or holds it while it is masked or the function may not send. */
  public void signalMsix(int vector) {
    if (msixEnabled) {
      msix.raise(vector);
      deliverMsix();
    }
  }

  public void setIntx(boolean wanted) {
    if (wanted != intxWanted) {
      intxWanted = wanted;
      updateOutputs();
    }
  }

  private void resetInto(DeviceState next) {
    config.reset();
    enter(next);
    resetInterrupts();
  }

  private void enter(DeviceState next) {
    DeviceState before = state;
    state = next;
    if (before != next) {
      listeners.forEach(listener -> listener.deviceStateChanged(before, next));
    }
  }

  private void resetInterrupts() {
    msix.reset();
    intxWanted = false;
    updateOutputs();
  }

  private void updateOutputs() {
    boolean awake = state == DeviceState.D0;
    hostControlsDecoding |= header.isMemorySpaceEnabled();
    decoding = awake && (header.isMemorySpaceEnabled() || !hostControlsDecoding);
    reachableMemory = host != null && awake && header.isBusMaster() ? host.memory() : null;
    msixEnabled = msix.isEnabled();
    deliverMsix();
    header.showIntx(intxWanted && !msixEnabled);
    boolean level = intxWanted && awake && !msixEnabled && !header.isIntxDisabled();
    if (host != null && level != intxAsserted) {
      intxAsserted = level;
      host.interrupts().setIntx(level);
    }
  }

  private void deliverMsix() {
    if (host != null && reachableMemory != null) {
      msix.deliver(host.interrupts());
    }
  }

  /** For copying the registers whole, with none of the effects of a write. */
  public ConfigSpace registers() {
    return config;
  }
}

package drowse.pcie.bridge;

import drowse.pcie.DeviceState;
import drowse.pcie.Interrupts;
import drowse.pcie.LinkError;
import drowse.pcie.config.AerCapability;
import drowse.pcie.config.ConfigSpace;
import drowse.pcie.config.ExpressCapability;
import drowse.pcie.config.ExpressSpec;
import drowse.pcie.config.L1SubstatesCapability;
import drowse.pcie.config.LinkEnd;
import drowse.pcie.config.MsiCapability;
import drowse.pcie.config.PowerManagementCapability;
import drowse.pcie.config.SlotRegisters;
import org.jspecify.annotations.Nullable;

/** The registers of a laptop's root port, and its one interrupt. */
final class RootPort {
  /** What it needs in order to leave L1.2, as on Intel's ports. */
  static final int RESTORE_MICROS = 40;

  static final int POWER_ON_MICROS = 44;

  private final ConfigSpace config = new ConfigSpace();
  private final BridgeHeader header = new BridgeHeader(config);
  private final ExpressCapability express =
      new ExpressCapability(
          config,
          new ExpressSpec(
              ExpressSpec.Type.ROOT_PORT, ExpressSpec.Aspm.L1, ExpressSpec.Aspm.NONE, false));
  private final SlotRegisters slot = new SlotRegisters(config, express);
  private final MsiCapability msi = new MsiCapability(config);
  private final PowerManagementCapability powerManagement =
      new PowerManagementCapability(config, true);
  private final AerCapability aer = new AerCapability(config, express);
  private final LinkEnd linkEnd =
      new LinkEnd(
          express, new L1SubstatesCapability(config, RESTORE_MICROS, POWER_ON_MICROS, true));

  private @Nullable Interrupts host;
  private DeviceState state = DeviceState.D0;
  private boolean signalledHotplug;
  private boolean signalledError;

  void connect(@Nullable Interrupts interrupts) {
    host = interrupts;
  }

  BridgeHeader header() {
    return header;
  }

  ConfigSpace registers() {
    return config;
  }

  LinkEnd linkEnd() {
    return linkEnd;
  }

  /** In D3hot it answers for itself, and passes nothing on. */
  boolean isAwake() {
    return state == DeviceState.D0;
  }

  boolean holdsLinkDown() {
    return header.isResettingBus() || express.isLinkDisabled();
  }

  void read(int offset, byte[] into) {
    config.read(offset, into);
  }

  boolean showsLinkAt(int offset, int bytes) {
    return express.coversLinkActive(offset, bytes);
  }

  void write(int offset, byte[] data) {
    config.write(offset, data);
    state = powerManagement.settle(state);
    interrupt();
  }

  void reset() {
    config.reset();
    state = DeviceState.D0;
  }

  /** With {@code unseen}, firmware is at work, and hides the change from the host. */
  void showLink(boolean active, boolean unseen) {
    express.showLink(active);
    if (!unseen) {
      slot.showLinkChange();
      interrupt();
    }
  }

  void showPresence(boolean present) {
    slot.showPresence(present);
    interrupt();
  }

  void forgetChanges() {
    slot.forgetChanges();
  }

  void detect(LinkError error) {
    aer.detect(error);
    interrupt();
  }

  /** A message goes when one of the two conditions becomes true (§6.7.3.4, §6.2.4.1.2). */
  private void interrupt() {
    boolean able = msi.isEnabled() && header.isBusMaster() && isAwake();
    boolean hotplug = able && slot.wantsInterrupt();
    boolean error = able && aer.wantsInterrupt();
    if (host != null && ((hotplug && !signalledHotplug) || (error && !signalledError))) {
      msi.send(host);
    }
    signalledHotplug = hotplug;
    signalledError = error;
  }
}

package drowse.pcie.bridge;

import drowse.pcie.DeviceState;
import drowse.pcie.LinkState;
import drowse.pcie.config.L1SubstatesCapability;
import drowse.pcie.config.LinkEnd;

/** Which state the two ends' registers let an idle link reach, and how long it takes to leave. */
record LinkPolicy(LinkEnd port, Card card) {
  /** Both ends advertise 32 to 64 us. The longer is for a link whose clock must start again. */
  private static final long L1_EXIT_NANOS = 32_000;

  private static final long CLOCKLESS_EXIT_NANOS = 64_000;

  /** PCI Express Base 5.0 §5.4.1, §5.5.1. */
  LinkState idleState() {
    int substates = port.substates().enables() & device().substates().enables();
    if (card.endpoint().deviceState() != DeviceState.D0) {
      return deepest(
          substates & L1SubstatesCapability.PCI_PM_L1_2,
          substates & L1SubstatesCapability.PCI_PM_L1_1);
    }
    if (!port.express().isL1Enabled() || !device().express().isL1Enabled()) {
      return LinkState.L0;
    }
    return deepest(
        toleratesL12() ? substates & L1SubstatesCapability.ASPM_L1_2 : 0,
        substates & L1SubstatesCapability.ASPM_L1_1);
  }

  boolean keepsClockRunning(LinkState state) {
    return state == LinkState.L1 && !device().express().isClockPmEnabled();
  }

  long exitNanos(LinkState state) {
    if (keepsClockRunning(state)) {
      return L1_EXIT_NANOS;
    }
    return CLOCKLESS_EXIT_NANOS
        + (state == LinkState.L1_2
            ? Math.max(port.substates().wakeNanos(), device().substates().wakeNanos())
            : 0);
  }

  /** Without LTR no requirement is reported, and that allows L1.2. */
  private boolean toleratesL12() {
    if (!port.express().isLtrEnabled() || !device().express().isLtrEnabled()) {
      return true;
    }
    long reported = Math.min(card.toleranceNanos(), card.endpoint().ltr().maximumNanos());
    return reported
        >= Math.max(port.substates().thresholdNanos(), device().substates().thresholdNanos());
  }

  private LinkEnd device() {
    return card.endpoint().linkEnd();
  }

  private static LinkState deepest(int l12Enabled, int l11Enabled) {
    return l12Enabled != 0 ? LinkState.L1_2 : l11Enabled != 0 ? LinkState.L1_1 : LinkState.L1;
  }
}

package drowse.pcie.bridge;

import drowse.pcie.DeviceState;
import drowse.pcie.config.L1SubstatesCapability;
import drowse.pcie.config.LinkEnd;

/** The order in which a host may change the two ends of a link (PCI Express Base 5.0 §5.5.4). */
final class OrderingRules {
  private static final int ASPM_SUBSTATES =
      L1SubstatesCapability.ASPM_L1_1 | L1SubstatesCapability.ASPM_L1_2;
  private static final int PCI_PM_SUBSTATES =
      L1SubstatesCapability.PCI_PM_L1_1 | L1SubstatesCapability.PCI_PM_L1_2;
  private static final int L1_2 =
      L1SubstatesCapability.ASPM_L1_2 | L1SubstatesCapability.PCI_PM_L1_2;

  private record Settings(boolean l1, int substates, long timings, boolean ltr, boolean awake) {
    static Settings of(LinkEnd end, boolean awake) {
      return new Settings(
          end.express().isL1Enabled(),
          end.substates().enables(),
          end.substates().timings(),
          end.express().isLtrEnabled(),
          awake);
    }
  }

  private final RootPort port;
  private final Card card;

  OrderingRules(RootPort port, Card card) {
    this.port = port;
    this.card = card;
  }

  void judgePortWrite(Runnable write) {
    Settings device = device();
    Settings before = port();
    write.run();
    Settings after = port();
    unless(
        !(before.l1 && !after.l1 && device.l1),
        LinkRule.L1_ORDER,
        "L1 went off in the port while it was on in the drive");
    unless(
        (before.substates & ~after.substates & device.substates) == 0,
        LinkRule.L1_SUBSTATE_ORDER,
        "a substate went off in the port while it was on in the drive");
    // Linux lets the port sleep above a drive that has no driver, and such a drive is idle.
    unless(
        !(before.awake && !after.awake && card.endpoint().canReachMemory()),
        LinkRule.PORT_ASLEEP_ABOVE_DEVICE,
        "the port entered D3hot while the drive was in D0 and a bus master");
    judgeSetUp("port", before, after, device);
  }

  void judgeCardWrite(Runnable write) {
    Settings above = port();
    Settings before = device();
    write.run();
    Settings after = device();
    unless(
        !(!before.l1 && after.l1 && !above.l1),
        LinkRule.L1_ORDER,
        "L1 went on in the drive while it was off in the port");
    unless(
        (~before.substates & after.substates & ~above.substates) == 0,
        LinkRule.L1_SUBSTATE_ORDER,
        "a substate went on in the drive while it was off in the port");
    unless(
        !(!before.ltr && after.ltr && !above.ltr),
        LinkRule.LTR_ORDER,
        "LTR went on in the drive while it was off in the port");
    judgeSetUp("drive", before, after, above);
  }

  private void judgeSetUp(String end, Settings before, Settings after, Settings other) {
    int enabled = ~before.substates & after.substates;
    unless(
        (enabled & ASPM_SUBSTATES) == 0 || !(after.l1 || other.l1),
        LinkRule.L1_SUBSTATE_SETUP,
        "an ASPM substate went on in the " + end + " while L1 was on");
    unless(
        (enabled & PCI_PM_SUBSTATES) == 0 || (after.awake && other.awake),
        LinkRule.L1_SUBSTATE_SETUP,
        "a PCI-PM substate went on in the " + end + " while an end was not in D0");
    unless(
        before.timings == after.timings || (after.substates & L1_2) == 0,
        LinkRule.L1_SUBSTATE_SETUP,
        "the times or the threshold of L1.2 changed in the " + end + " while it was on");
  }

  private void unless(boolean kept, LinkRule rule, String detail) {
    if (!kept) {
      card.ruleBroken(rule, detail);
    }
  }

  private Settings port() {
    return Settings.of(port.linkEnd(), port.isAwake());
  }

  private Settings device() {
    return Settings.of(
        card.endpoint().linkEnd(), card.endpoint().deviceState() != DeviceState.D3_HOT);
  }
}

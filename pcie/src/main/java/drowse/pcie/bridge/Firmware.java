package drowse.pcie.bridge;

import drowse.pcie.LinkState;
import drowse.pcie.config.L1SubstatesCapability;
import drowse.pcie.config.LinkEnd;
import drowse.pcie.endpoint.Endpoint;
import java.util.List;

/**
 * What a laptop's firmware does about its slot.
 *
 * @param aspm the deepest link state that it leaves enabled; L0 for none
 * @param cutsPowerInS2idle whether it takes the slot's power, unasked, while the machine idles
 */
public record Firmware(LinkState aspm, boolean cutsPowerInS2idle) {
  /** As at each start of the machine and each wake from S3. */
  void setUp(RootPort port, Endpoint device) {
    port.header().setUp(Carrier.WINDOW);
    device.placeBar(Carrier.WINDOW);
    device.ltr().setUp();
    for (LinkEnd end : List.of(port.linkEnd(), device.linkEnd())) {
      end.substates().setUp(substates(), RootPort.RESTORE_MICROS, RootPort.POWER_ON_MICROS);
      end.express().setUp(aspm.isAsleep());
    }
  }

  private int substates() {
    int l11 = L1SubstatesCapability.ASPM_L1_1 | L1SubstatesCapability.PCI_PM_L1_1;
    return switch (aspm) {
      case L1_2 -> l11 | L1SubstatesCapability.ASPM_L1_2 | L1SubstatesCapability.PCI_PM_L1_2;
      case L1_1 -> l11;
      case L1, L0, DOWN -> 0;
    };
  }
}

package drowse.nvme;

import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.TestProfiles;
import drowse.pcie.LinkState;
import drowse.pcie.LittleEndian;
import drowse.pcie.bridge.Carrier;
import drowse.pcie.bridge.Firmware;
import org.junit.jupiter.api.BeforeEach;

/** A running drive in a laptop's slot. Offsets are those that lspci shows in a guest. */
abstract class LaptopFixture extends DriveFixture {
  static final int PORT_DEVICE_CONTROL = 0x48;
  static final int PORT_LINK_CONTROL = 0x50;
  static final int PORT_LINK_STATUS = 0x52;
  static final int PORT_SLOT_CONTROL = 0x58;
  static final int PORT_SLOT_STATUS = 0x5a;
  static final int PORT_CONTROL_2 = 0x68;
  static final int PORT_MSI = 0x7c;
  static final int PORT_POWER = 0x8c;
  static final int PORT_AER = 0x100;
  static final int PORT_SUBSTATES = 0x150;
  static final int BRIDGE_CONTROL = 0x3e;
  static final int LINK_CONTROL = 0x64;
  static final int CONTROL_2 = 0x7c;
  static final int LTR_MAXIMA = 0x104;
  static final int SUBSTATES = 0x110;

  @BeforeEach
  void startInASlot() {
    useFirmware(new Firmware(LinkState.L1_2, false));
  }

  void useFirmware(Firmware firmware) {
    use(new DirectBus(TestProfiles.full(), firmware, (_, _, _) -> {}));
  }

  int readPort(int offset, int bytes) {
    byte[] data = new byte[bytes];
    bus.root.readBar(0, offset, data);
    return LittleEndian.get(data, 0, bytes);
  }

  void writePort(int offset, int bytes, int value) {
    bus.root.writeBar(0, offset, LittleEndian.bytes(value, bytes));
  }

  void setRail(boolean on) {
    bus.root.writeBar(4, Carrier.RAIL, new byte[] {(byte) (on ? 1 : 0)});
  }

  boolean isLinkActive() {
    return (readPort(PORT_LINK_STATUS, 2) & 1 << 13) != 0;
  }

  LinkState idleState() {
    passSeconds(1);
    return status().linkState();
  }
}

package drowse.pcie.bridge;

import drowse.pcie.config.ConfigSpace;

/** The type 1 configuration header, with a memory window alone (PCI Express Base 5.0 §7.5.1.3). */
final class BridgeHeader {
  private static final int IDS = 0x00;
  private static final int COMMAND = 0x04;
  private static final int STATUS = 0x06;
  private static final int CLASS_CODE = 0x09;
  private static final int CACHE_LINE_SIZE = 0x0c;
  private static final int HEADER_TYPE = 0x0e;
  private static final int BUSES = 0x18;
  private static final int MEMORY_BASE = 0x20;
  private static final int MEMORY_LIMIT = 0x22;
  private static final int INTERRUPT_LINE = 0x3c;
  private static final int BRIDGE_CONTROL = 0x3e;

  /** QEMU's generic root port, for which Linux has no quirk. */
  private static final int GENERIC_ROOT_PORT = 0x000c_1b36;

  private static final int PCI_BRIDGE_CLASS = 0x06_04_00;
  private static final int MEMORY_SPACE = 1 << 1;
  private static final int BUS_MASTER = 1 << 2;
  private static final int PARITY_SERR_AND_INTX_DISABLE = 1 << 6 | 1 << 8 | 1 << 10;
  private static final int HAS_CAPABILITIES = 1 << 4;
  private static final int WINDOW_BITS = 0xfff0;
  private static final int PARITY_AND_SERR = 0b11;
  private static final int SECONDARY_BUS_RESET = 1 << 6;

  private final ConfigSpace config;

  BridgeHeader(ConfigSpace config) {
    this.config = config;
    config.constant(IDS, 4, GENERIC_ROOT_PORT);
    config.register(COMMAND, 2, 0, MEMORY_SPACE | BUS_MASTER | PARITY_SERR_AND_INTX_DISABLE);
    config.constant(STATUS, 2, HAS_CAPABILITIES);
    config.constant(CLASS_CODE, 3, PCI_BRIDGE_CLASS);
    config.register(CACHE_LINE_SIZE, 1, 0, 0xff);
    config.constant(HEADER_TYPE, 1, 1);
    config.register(BUSES, 3, 0, 0xff_ffff);
    config.register(MEMORY_BASE, 2, 0, WINDOW_BITS);
    config.register(MEMORY_LIMIT, 2, 0, WINDOW_BITS);
    config.register(INTERRUPT_LINE, 1, 0, 0xff);
    config.register(BRIDGE_CONTROL, 2, 0, PARITY_AND_SERR | SECONDARY_BUS_RESET);
  }

  /** Gives it bus 1 and a window of one mebibyte, as firmware does. */
  void setUp(int window) {
    config.set(BUSES, 3, 0x01_01_00);
    config.set(MEMORY_BASE, 2, window >>> 16);
    config.set(MEMORY_LIMIT, 2, window >>> 16);
    config.raise(COMMAND, 2, MEMORY_SPACE | BUS_MASTER);
  }

  int secondaryBus() {
    return config.get(BUSES + 1, 1);
  }

  boolean forwards(long address) {
    long mebibyte = address >>> 16 & ~0xf;
    return config.has(COMMAND, 2, MEMORY_SPACE)
        && mebibyte >= config.get(MEMORY_BASE, 2)
        && mebibyte <= config.get(MEMORY_LIMIT, 2);
  }

  boolean isBusMaster() {
    return config.has(COMMAND, 2, BUS_MASTER);
  }

  boolean isResettingBus() {
    return config.has(BRIDGE_CONTROL, 2, SECONDARY_BUS_RESET);
  }
}

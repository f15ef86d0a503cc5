package drowse.pcie.endpoint;

import drowse.pcie.config.ConfigSpace;

/** The type 0 configuration header (PCI Express Base 5.0 §7.5.1). */
final class EndpointHeader {
  private static final int VENDOR_ID = 0x00;
  private static final int DEVICE_ID = 0x02;
  private static final int COMMAND = 0x04;
  private static final int STATUS = 0x06;
  private static final int CLASS_CODE = 0x09;
  private static final int CACHE_LINE_SIZE = 0x0c;
  private static final int BAR0 = 0x10;
  private static final int BAR1 = 0x14;
  private static final int SUBSYSTEM_VENDOR_ID = 0x2c;
  private static final int SUBSYSTEM_ID = 0x2e;
  private static final int INTERRUPT_LINE = 0x3c;
  private static final int INTERRUPT_PIN = 0x3d;

  private static final int MEMORY_SPACE = 1 << 1;
  private static final int BUS_MASTER = 1 << 2;
  private static final int PARITY_ERROR_RESPONSE = 1 << 6;
  private static final int SERR_ENABLE = 1 << 8;
  private static final int INTX_DISABLE = 1 << 10;
  private static final int INTERRUPT_STATUS = 1 << 3;
  private static final int HAS_CAPABILITIES = 1 << 4;
  private static final int BAR_64_BIT = 0b100;
  private static final int INTA = 1;

  private final ConfigSpace config;

  EndpointHeader(ConfigSpace config, EndpointSpec spec) {
    this.config = config;
    setId(spec.vendorId(), spec.deviceId());
    config.register(
        COMMAND,
        2,
        0,
        MEMORY_SPACE | BUS_MASTER | PARITY_ERROR_RESPONSE | SERR_ENABLE | INTX_DISABLE);
    config.constant(STATUS, 2, HAS_CAPABILITIES);
    config.constant(CLASS_CODE, 3, spec.classCode());
    config.register(CACHE_LINE_SIZE, 1, 0, 0xff);
    config.register(BAR0, 4, BAR_64_BIT, -spec.barSize());
    config.register(BAR1, 4, 0, -1);
    config.constant(SUBSYSTEM_VENDOR_ID, 2, spec.subsystemVendorId());
    config.register(INTERRUPT_LINE, 1, 0, 0xff);
    config.constant(INTERRUPT_PIN, 1, spec.intx() ? INTA : 0);
  }

  long barAddress() {
    return (long) config.get(BAR1, 4) << 32 | Integer.toUnsignedLong(config.get(BAR0, 4) & ~0xf);
  }

  void placeBar(int address) {
    config.set(BAR0, 4, address | BAR_64_BIT);
  }

  void setId(int vendor, int device) {
    config.constant(VENDOR_ID, 2, vendor);
    config.constant(DEVICE_ID, 2, device);
    config.constant(SUBSYSTEM_ID, 2, device);
  }

  boolean isMemorySpaceEnabled() {
    return (config.get(COMMAND, 2) & MEMORY_SPACE) != 0;
  }

  boolean isBusMaster() {
    return (config.get(COMMAND, 2) & BUS_MASTER) != 0;
  }

  boolean isIntxDisabled() {
    return (config.get(COMMAND, 2) & INTX_DISABLE) != 0;
  }

  void showIntx(boolean pending) {
    config.set(STATUS, 2, HAS_CAPABILITIES | (pending ? INTERRUPT_STATUS : 0));
  }
}

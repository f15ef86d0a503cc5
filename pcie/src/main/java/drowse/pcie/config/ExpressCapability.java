package drowse.pcie.config;

/** One end of a 16 GT/s x4 link, with ASPM and LTR (PCI Express Base 5.0 §7.5.3). */
public final class ExpressCapability {
  private static final int ID = 0x10;

  private static final int CAPABILITIES = 0x02;
  private static final int DEVICE_CAPABILITIES = 0x04;
  private static final int DEVICE_CONTROL = 0x08;
  private static final int LINK_CAPABILITIES = 0x0c;
  private static final int LINK_CONTROL = 0x10;
  private static final int LINK_STATUS = 0x12;
  private static final int DEVICE_CAPABILITIES_2 = 0x24;
  private static final int DEVICE_CONTROL_2 = 0x28;
  private static final int LINK_CAPABILITIES_2 = 0x2c;
  private static final int LINK_CONTROL_2 = 0x30;
  private static final int SIZE = 0x3c;

  private static final int VERSION = 2;
  private static final int PAYLOAD_256 = 1;
  private static final int ACCEPTS_ANY_ASPM_LATENCY = 7 << 6 | 7 << 9;
  private static final int ROLE_BASED_ERRORS = 1 << 15;
  private static final int FLR_CAPABLE = 1 << 28;
  private static final int RELAXED_ORDERING_NO_SNOOP_READ_512 = 0x2810;
  private static final int DEVICE_CONTROL_BITS = 0x78ff;
  private static final int MAX_PAYLOAD_BITS = 7 << 5;
  private static final int INITIATE_FLR = 1 << 15;
  private static final int SPEED_16_GT = 4;
  private static final int SPEEDS_TO_16_GT = 0b1111 << 1;
  private static final int WIDTH_X4 = 4 << 4;

  private static final int EXIT_L0S_1_US_L1_64_US = 4 << 12 | 6 << 15;
  private static final int ASPM_OPTIONALITY = 1 << 22;
  private static final int ASPM_BITS = 0b11;

  private static final int LINK_CONTROL_BITS = ASPM_BITS | 1 << 3 | 1 << 6 | 1 << 7;
  private static final int ASPM_L1 = 0b10;
  private static final int CLOCK_PM_CAPABLE = 1 << 18;
  private static final int REPORTS_LINK_ACTIVE = 1 << 20;
  private static final int LINK_DISABLE = 1 << 4;
  private static final int COMMON_CLOCK = 1 << 6;
  private static final int CLOCK_PM = 1 << 8;
  private static final int LINK_ACTIVE = 1 << 13;
  private static final int SLOT_IMPLEMENTED = 1 << 8;
  private static final int ROOT_CONTROL = 0x1c;
  private static final int ROOT_CONTROL_BITS = 0xf;
  private static final int SLOT_CLOCK = 1 << 12;
  private static final int TIMEOUT_DISABLE = 1 << 4;
  private static final int LTR_SUPPORTED = 1 << 11;
  private static final int LTR_ENABLE = 1 << 10;

  private final ConfigSpace config;
  private final int base;

  public ExpressCapability(ConfigSpace config, ExpressSpec spec) {
    this.config = config;
    base = config.addCapability(ID, SIZE);
    boolean port = spec.type() == ExpressSpec.Type.ROOT_PORT;
    config.constant(
        base + CAPABILITIES, 2, VERSION | spec.type().code << 4 | (port ? SLOT_IMPLEMENTED : 0));
    defineDevice(!port);
    defineLink(spec, port);
    config.register(base + ROOT_CONTROL, 2, 0, port ? ROOT_CONTROL_BITS : 0);
  }

  /** Where the capability starts, for the registers of a slot. */
  public int base() {
    return base;
  }

  public boolean isL1Enabled() {
    return config.has(base + LINK_CONTROL, 2, ASPM_L1);
  }

  public boolean isClockPmEnabled() {
    return config.has(base + LINK_CONTROL, 2, CLOCK_PM);
  }

  public boolean isLinkDisabled() {
    return config.has(base + LINK_CONTROL, 2, LINK_DISABLE);
  }

  public boolean isLtrEnabled() {
    return config.has(base + DEVICE_CONTROL_2, 2, LTR_ENABLE);
  }

  /** Whether Device Control has this one of its four error reporting bits set. */
  public boolean reportsErrors(int bit) {
    return config.has(base + DEVICE_CONTROL, 2, bit);
  }

  /** Whether a read of these bytes shows if the link is active. */
  public boolean coversLinkActive(int offset, int bytes) {
    int register = base + LINK_STATUS + 1;
    return offset <= register && register < offset + bytes;
  }

  /** For a port. One whose link goes down turns LTR off (§7.5.3.16). */
  public void showLink(boolean active) {
    if (active) {
      config.raise(base + LINK_STATUS, 2, LINK_ACTIVE);
    } else {
      config.lower(base + LINK_STATUS, 2, LINK_ACTIVE);
      config.lower(base + DEVICE_CONTROL_2, 2, LTR_ENABLE);
    }
  }

  /** Sets the link up as firmware does. */
  public void setUp(boolean l1) {
    int clockPm = config.has(base + LINK_CAPABILITIES, 4, CLOCK_PM_CAPABLE) ? CLOCK_PM : 0;
    config.set(base + LINK_CONTROL, 2, COMMON_CLOCK | (l1 ? ASPM_L1 | clockPm : 0));
    config.set(base + DEVICE_CONTROL_2, 2, LTR_ENABLE);
  }

  public boolean isFlrRequested() {
    return (config.get(base + DEVICE_CONTROL, 2) & INITIATE_FLR) != 0;
  }

  public boolean isAspmEnabled() {
    return (config.get(base + LINK_CONTROL, 2) & ASPM_BITS) != 0;
  }

  private void defineDevice(boolean endpoint) {
    config.constant(
        base + DEVICE_CAPABILITIES,
        4,
        PAYLOAD_256 | ROLE_BASED_ERRORS | (endpoint ? ACCEPTS_ANY_ASPM_LATENCY | FLR_CAPABLE : 0));
    config.register(
        base + DEVICE_CONTROL,
        2,
        RELAXED_ORDERING_NO_SNOOP_READ_512,
        DEVICE_CONTROL_BITS | (endpoint ? INITIATE_FLR : 0));
    config.keepAcrossFunctionReset(base + DEVICE_CONTROL, 2, MAX_PAYLOAD_BITS);
    config.constant(base + DEVICE_CAPABILITIES_2, 4, TIMEOUT_DISABLE | LTR_SUPPORTED);
    config.register(base + DEVICE_CONTROL_2, 2, 0, TIMEOUT_DISABLE | LTR_ENABLE);
  }

  private void defineLink(ExpressSpec spec, boolean port) {
    config.constant(
        base + LINK_CAPABILITIES,
        4,
        SPEED_16_GT
            | WIDTH_X4
            | spec.supported().bits << 10
            | EXIT_L0S_1_US_L1_64_US
            | ASPM_OPTIONALITY
            | (spec.clockPm() ? CLOCK_PM_CAPABLE : 0)
            | (port ? REPORTS_LINK_ACTIVE : 0));

    config.linkRegister(
        base + LINK_CONTROL,
        2,
        spec.afterReset().bits,
        LINK_CONTROL_BITS | (spec.clockPm() ? CLOCK_PM : 0) | (port ? LINK_DISABLE : 0));
    config.constant(base + LINK_STATUS, 2, SPEED_16_GT | WIDTH_X4 | SLOT_CLOCK);
    config.constant(base + LINK_CAPABILITIES_2, 4, SPEEDS_TO_16_GT);
    config.linkRegister(base + LINK_CONTROL_2, 2, SPEED_16_GT, 0xf);
  }
}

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
  private static final int SLOT_CLOCK = 1 << 12;
  private static final int TIMEOUT_DISABLE = 1 << 4;
  private static final int LTR_SUPPORTED = 1 << 11;
  private static final int LTR_ENABLE = 1 << 10;

  private final ConfigSpace config;
  private final int base;

  public ExpressCapability(ConfigSpace config, ExpressSpec spec) {
    this.config = config;
    base = config.addCapability(ID, SIZE);
    config.constant(base + CAPABILITIES, 2, VERSION | spec.type().code << 4);
    defineDevice(spec.type() == ExpressSpec.Type.ENDPOINT);
    defineLink(spec);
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

  private void defineLink(ExpressSpec spec) {
    config.constant(
        base + LINK_CAPABILITIES,
        4,
        SPEED_16_GT
            | WIDTH_X4
            | spec.supported().bits << 10
            | EXIT_L0S_1_US_L1_64_US
            | ASPM_OPTIONALITY);

    config.linkRegister(base + LINK_CONTROL, 2, spec.afterReset().bits, LINK_CONTROL_BITS);
    config.constant(base + LINK_STATUS, 2, SPEED_16_GT | WIDTH_X4 | SLOT_CLOCK);
    config.constant(base + LINK_CAPABILITIES_2, 4, SPEEDS_TO_16_GT);
    config.linkRegister(base + LINK_CONTROL_2, 2, SPEED_16_GT, 0xf);
  }
}

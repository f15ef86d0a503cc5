package drowse.pcie.config;

/** L1 PM Substates, all four of them (PCI Express Base 5.0 §7.8.3). */
public final class L1SubstatesCapability {
  private static final int ID = 0x1e;
  private static final int CAPABILITIES = 4;
  private static final int CONTROL_1 = 8;
  private static final int CONTROL_2 = 12;

  private static final int ALL_SUBSTATES = 0b11111;
  private static final int CONTROL_1_BITS = 0xe3ff_000f;
  private static final int CONTROL_2_BITS = 0xfb;
  private static final int POWER_ON_UNIT_MICROS = 2;
  private static final int POWER_ON_10_US = 5 << 3;

  /** Takes what this end needs in order to leave L1.2; power-on is even and at most 62. */
  public L1SubstatesCapability(ConfigSpace config, int restoreMicros, int powerOnMicros) {
    int base = config.addExtendedCapability(ID, 16);
    config.constant(
        base + CAPABILITIES,
        4,
        ALL_SUBSTATES | restoreMicros << 8 | (powerOnMicros / POWER_ON_UNIT_MICROS) << 19);
    config.linkRegister(base + CONTROL_1, 4, 0, CONTROL_1_BITS);
    config.linkRegister(base + CONTROL_2, 4, POWER_ON_10_US, CONTROL_2_BITS);
  }
}

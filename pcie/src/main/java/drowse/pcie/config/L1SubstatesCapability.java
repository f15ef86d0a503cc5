package drowse.pcie.config;

/** L1 PM Substates, all four of them (PCI Express Base 5.0 §7.8.3). */
public final class L1SubstatesCapability {
  /** The enable bits of Control 1. */
  public static final int PCI_PM_L1_2 = 1;

  public static final int PCI_PM_L1_1 = 2;
  public static final int ASPM_L1_2 = 4;
  public static final int ASPM_L1_1 = 8;

  private static final int ENABLES = 0xf;
  private static final int ID = 0x1e;
  private static final int CAPABILITIES = 4;
  private static final int CONTROL_1 = 8;
  private static final int CONTROL_2 = 12;

  private static final int ALL_SUBSTATES = 0b11111;
  private static final int CONTROL_1_BITS = 0xe3ff_000f;
  private static final int CONTROL_2_BITS = 0xfb;
  private static final int POWER_ON_UNIT_MICROS = 2;
  private static final int POWER_ON_10_US = 5 << 3;

  private static final int RESTORE_TIME_BITS = 0xff00;
  private static final int[] POWER_ON_SCALES_MICROS = {2, 10, 100, 0};

  /** What the specification has the threshold allow, besides the two times (§5.5.3.3.1). */
  private static final int THRESHOLD_MARGIN_MICROS = 6;

  private final ConfigSpace config;
  private final int base;
  private final int restoreBits;

  /**
   * Takes what this end needs in order to leave L1.2; power-on is even and at most 62. Only a port
   * has the restore time as a setting.
   */
  public L1SubstatesCapability(
      ConfigSpace config, int restoreMicros, int powerOnMicros, boolean port) {
    this.config = config;
    restoreBits = port ? RESTORE_TIME_BITS : 0;
    base = config.addExtendedCapability(ID, 16);
    config.constant(
        base + CAPABILITIES,
        4,
        ALL_SUBSTATES | restoreMicros << 8 | (powerOnMicros / POWER_ON_UNIT_MICROS) << 19);
    config.linkRegister(base + CONTROL_1, 4, 0, CONTROL_1_BITS | restoreBits);
    config.linkRegister(base + CONTROL_2, 4, POWER_ON_10_US, CONTROL_2_BITS);
  }

  public int enables() {
    return config.get(base + CONTROL_1, 4) & ENABLES;
  }

  /** The threshold, the restore time and the power-on time as one value, to see a change by. */
  public long timings() {
    return (long) config.get(base + CONTROL_2, 4) << 32
        | Integer.toUnsignedLong(config.get(base + CONTROL_1, 4) & ~ENABLES);
  }

  public long thresholdNanos() {
    int control = config.get(base + CONTROL_1, 4);
    return LtrCapability.nanos(control >> 16, control >> 29);
  }

  /** What the host has set aside for power to come on and for common mode to return. */
  public long wakeNanos() {
    int powerOn = config.get(base + CONTROL_2, 1);
    return ((powerOn >> 3) * POWER_ON_SCALES_MICROS[powerOn & 3]
            + config.get(base + CONTROL_1 + 1, 1))
        * 1000L;
  }

  /** Sets the substates up as firmware does, for the slower end's times. */
  public void setUp(int enables, int restoreMicros, int powerOnMicros) {
    int threshold =
        Math.ceilDiv((THRESHOLD_MARGIN_MICROS + restoreMicros + powerOnMicros) * 1000, 1024);
    int unitsOf1024Nanos = 2 << 29;
    config.set(
        base + CONTROL_1,
        4,
        unitsOf1024Nanos | threshold << 16 | (restoreMicros << 8 & restoreBits) | enables);
    config.set(base + CONTROL_2, 4, (powerOnMicros / POWER_ON_UNIT_MICROS) << 3);
  }
}

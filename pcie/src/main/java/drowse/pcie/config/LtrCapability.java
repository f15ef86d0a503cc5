package drowse.pcie.config;

/**
 * Latency Tolerance Reporting: the most that a function may report (PCI Express Base 5.0 §7.8.2).
 */
public final class LtrCapability {
  private static final int ID = 0x18;
  private static final int MAXIMA = 4;
  private static final int LATENCY_BITS = 0x1fff_1fff;

  /** 3.1 ms for both kinds of request, as laptop firmware sets. */
  private static final int USUAL_MAXIMA = 0x1003_1003;

  private final ConfigSpace config;
  private final int maxima;

  public LtrCapability(ConfigSpace config) {
    this.config = config;
    maxima = config.addExtendedCapability(ID, 8) + MAXIMA;
    config.register(maxima, 4, 0, LATENCY_BITS);
  }

  /** The lower of the two. */
  public long maximumNanos() {
    int snoop = config.get(maxima, 2);
    int noSnoop = config.get(maxima + 2, 2);
    return Math.min(nanos(snoop, snoop >> 10), nanos(noSnoop, noSnoop >> 10));
  }

  /** Sets the maxima as firmware does. */
  public void setUp() {
    config.set(maxima, 4, USUAL_MAXIMA);
  }

  /** Decodes ten bits of value and three of scale (§6.18). */
  static long nanos(int value, int scale) {
    return (long) (value & 0x3ff) << (5 * (scale & 7));
  }
}

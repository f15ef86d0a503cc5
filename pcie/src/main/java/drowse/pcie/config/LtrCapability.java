package drowse.pcie.config;

/**
 * Latency Tolerance Reporting: the most that a function may report (PCI Express Base 5.0 §7.8.2).
 */
public final class LtrCapability {
  private static final int ID = 0x18;
  private static final int MAXIMA = 4;
  private static final int LATENCY_BITS = 0x1fff_1fff;

  public LtrCapability(ConfigSpace config) {
    config.register(config.addExtendedCapability(ID, 8) + MAXIMA, 4, 0, LATENCY_BITS);
  }
}

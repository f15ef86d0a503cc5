package drowse.pcie.config;

import drowse.pcie.Interrupts;

/** MSI with one vector and a 32-bit address (PCI Express Base 5.0 §7.7.1). */
public final class MsiCapability {
  private static final int ID = 0x05;
  private static final int CONTROL = 2;
  private static final int ADDRESS = 4;
  private static final int DATA = 8;
  private static final int ENABLE = 1;

  private final ConfigSpace config;
  private final int base;

  public MsiCapability(ConfigSpace config) {
    this.config = config;
    base = config.addCapability(ID, 12);
    config.register(base + CONTROL, 2, 0, ENABLE);
    config.register(base + ADDRESS, 4, 0, ~3);
    config.register(base + DATA, 2, 0, 0xffff);
  }

  public boolean isEnabled() {
    return config.has(base + CONTROL, 2, ENABLE);
  }

  public void send(Interrupts host) {
    host.sendMessage(
        Integer.toUnsignedLong(config.get(base + ADDRESS, 4)), config.get(base + DATA, 2));
  }
}

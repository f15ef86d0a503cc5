package drowse.pcie.config;

/** A slot with native hotplug by surprise, and no button or lamp (PCI Express Base 5.0 §6.7). */
public final class SlotRegisters {
  private static final int CAPABILITIES = 0x14;
  private static final int CONTROL = 0x18;
  private static final int STATUS = 0x1a;

  private static final int HOTPLUG_BY_SURPRISE = 1 << 5 | 1 << 6;
  private static final int NO_COMMAND_COMPLETED = 1 << 18;
  private static final int SLOT_NUMBER_1 = 1 << 19;

  /** The same bit in Control and in Status. */
  private static final int PRESENCE_CHANGED = 1 << 3;

  private static final int INTERRUPT_ENABLE = 1 << 5;
  private static final int LINK_CHANGE_ENABLE = 1 << 12;
  private static final int PRESENT = 1 << 6;
  private static final int LINK_CHANGED = 1 << 8;

  private final ConfigSpace config;
  private final int base;

  public SlotRegisters(ConfigSpace config, ExpressCapability express) {
    this.config = config;
    base = express.base();
    config.constant(
        base + CAPABILITIES, 4, HOTPLUG_BY_SURPRISE | NO_COMMAND_COMPLETED | SLOT_NUMBER_1);
    config.register(base + CONTROL, 2, 0, PRESENCE_CHANGED | INTERRUPT_ENABLE | LINK_CHANGE_ENABLE);
    config.statusRegister(base + STATUS, 2, PRESENCE_CHANGED | LINK_CHANGED);
  }

  public void showPresence(boolean present) {
    config.lower(base + STATUS, 2, PRESENT);
    config.raise(base + STATUS, 2, PRESENCE_CHANGED | (present ? PRESENT : 0));
  }

  public void showLinkChange() {
    config.raise(base + STATUS, 2, LINK_CHANGED);
  }

  public void forgetChanges() {
    config.lower(base + STATUS, 2, PRESENCE_CHANGED | LINK_CHANGED);
  }

  public boolean wantsInterrupt() {
    return config.has(base + CONTROL, 2, INTERRUPT_ENABLE)
        && (isRaisedAndWanted(PRESENCE_CHANGED, PRESENCE_CHANGED)
            || isRaisedAndWanted(LINK_CHANGED, LINK_CHANGE_ENABLE));
  }

  private boolean isRaisedAndWanted(int status, int enable) {
    return config.has(base + STATUS, 2, status) && config.has(base + CONTROL, 2, enable);
  }
}

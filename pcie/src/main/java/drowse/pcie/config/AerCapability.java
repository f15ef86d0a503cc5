package drowse.pcie.config;

import drowse.pcie.LinkError;

/** Advanced Error Reporting, for a root port's own errors (PCI Express Base 5.0 §6.2, §7.8.4). */
public final class AerCapability {
  private static final int ID = 0x01;
  private static final int SIZE = 0x48;
  private static final int UNCORRECTABLE_STATUS = 0x04;
  private static final int UNCORRECTABLE_MASK = 0x08;
  private static final int SEVERITY = 0x0c;
  private static final int CORRECTABLE_STATUS = 0x10;
  private static final int CORRECTABLE_MASK = 0x14;
  private static final int FIRST_ERROR = 0x18;
  private static final int ROOT_COMMAND = 0x2c;
  private static final int ROOT_STATUS = 0x30;

  private static final int RECEIVER_ERROR = 1;
  private static final int PROTOCOL_ERROR = 1 << 4;
  private static final int COMPLETION_TIMEOUT = 1 << 14;
  private static final int UNCORRECTABLE_BITS = PROTOCOL_ERROR | COMPLETION_TIMEOUT;

  /** As both Device Control and Root Error Command number them. */
  private static final int REPORT_CORRECTABLE = 1;

  private static final int REPORT_NON_FATAL = 2;
  private static final int REPORT_FATAL = 4;

  /** In Root Error Status; the bit above each of the first two says that there were more. */
  private static final int CORRECTABLE_RECEIVED = 1;

  private static final int UNCORRECTABLE_RECEIVED = 1 << 2;
  private static final int FIRST_WAS_FATAL = 1 << 4;
  private static final int NON_FATAL_RECEIVED = 1 << 5;
  private static final int FATAL_RECEIVED = 1 << 6;

  private final ConfigSpace config;
  private final ExpressCapability express;
  private final int base;

  public AerCapability(ConfigSpace config, ExpressCapability express) {
    this.config = config;
    this.express = express;
    base = config.addExtendedCapability(ID, SIZE);
    config.statusRegister(base + UNCORRECTABLE_STATUS, 4, UNCORRECTABLE_BITS);
    config.register(base + UNCORRECTABLE_MASK, 4, 0, UNCORRECTABLE_BITS);
    config.register(base + SEVERITY, 4, PROTOCOL_ERROR, UNCORRECTABLE_BITS);
    config.statusRegister(base + CORRECTABLE_STATUS, 4, RECEIVER_ERROR);
    config.register(base + CORRECTABLE_MASK, 4, 0, RECEIVER_ERROR);
    config.register(
        base + ROOT_COMMAND, 4, 0, REPORT_CORRECTABLE | REPORT_NON_FATAL | REPORT_FATAL);
    config.statusRegister(base + ROOT_STATUS, 4, 0x7f);
  }

  public void detect(LinkError error) {
    switch (error) {
      case CORRECTABLE -> {
        config.raise(base + CORRECTABLE_STATUS, 4, RECEIVER_ERROR);
        if (!config.has(base + CORRECTABLE_MASK, 4, RECEIVER_ERROR)
            && express.reportsErrors(REPORT_CORRECTABLE)) {
          receive(CORRECTABLE_RECEIVED, 0);
        }
      }
      case NON_FATAL -> detectUncorrectable(COMPLETION_TIMEOUT);
      case FATAL -> detectUncorrectable(PROTOCOL_ERROR);
    }
  }

  public boolean wantsInterrupt() {
    return isReceivedAndWanted(CORRECTABLE_RECEIVED, REPORT_CORRECTABLE)
        || isReceivedAndWanted(NON_FATAL_RECEIVED, REPORT_NON_FATAL)
        || isReceivedAndWanted(FATAL_RECEIVED, REPORT_FATAL);
  }

  private void detectUncorrectable(int bit) {
    boolean first = config.get(base + UNCORRECTABLE_STATUS, 4) == 0;
    config.raise(base + UNCORRECTABLE_STATUS, 4, bit);
    if (config.has(base + UNCORRECTABLE_MASK, 4, bit)) {
      return;
    }
    if (first) {
      config.set(base + FIRST_ERROR, 1, Integer.numberOfTrailingZeros(bit));
    }
    boolean fatal = config.has(base + SEVERITY, 4, bit);
    if (express.reportsErrors(fatal ? REPORT_FATAL : REPORT_NON_FATAL)) {
      receive(UNCORRECTABLE_RECEIVED, fatal ? FIRST_WAS_FATAL : 0);
      config.raise(base + ROOT_STATUS, 4, fatal ? FATAL_RECEIVED : NON_FATAL_RECEIVED);
    }
  }

  private void receive(int bit, int ifFirst) {
    config.raise(
        base + ROOT_STATUS, 4, config.has(base + ROOT_STATUS, 4, bit) ? bit << 1 : bit | ifFirst);
  }

  private boolean isReceivedAndWanted(int received, int report) {
    return config.has(base + ROOT_STATUS, 4, received)
        && config.has(base + ROOT_COMMAND, 4, report);
  }
}

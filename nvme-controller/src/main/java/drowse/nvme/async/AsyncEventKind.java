package drowse.nvme.async;

import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;

/** The asynchronous events that the drive reports (NVMe 2.3 §5.2.2). */
public enum AsyncEventKind {
  INVALID_DOORBELL_REGISTER(0, 0x00, 0x01, 0),
  INVALID_DOORBELL_VALUE(0, 0x01, 0x01, 0),
  TEMPERATURE(1, 0x01, 0x02, 1 << 1),
  NAMESPACE_CHANGED(2, 0x00, 0x04, 1 << 8),
  HYSTERESIS_RECOVERY(3, 0x01, 0, 1 << 16),
  POWER_THRESHOLD(4, 0x02, 0, 0);

  private static final int IMMEDIATE = 3;

  private final int type;
  private final int information;
  private final int logPage;
  private final int enableBit;

  AsyncEventKind(int type, int information, int logPage, int enableBit) {
    this.type = type;
    this.information = information;
    this.logPage = logPage;
    this.enableBit = enableBit;
  }

  /** OAES: the enable bits of the optional events that such a drive has. */
  public static int optionalEvents(DriveProfile profile) {
    return (profile.has(Capability.NAMESPACE_NOTICES) ? NAMESPACE_CHANGED.enableBit : 0)
        | (profile.has(Capability.TEMPERATURE_HYSTERESIS) ? HYSTERESIS_RECOVERY.enableBit : 0);
  }

  /** Its bit in feature 0Bh, and in OAES if it is optional; zero if it is always on. */
  public int enableBit() {
    return enableBit;
  }

  /** The log whose reading unmasks it; zero if it is never masked. */
  int logPage() {
    return logPage;
  }

  boolean isImmediate() {
    return type == IMMEDIATE;
  }

  int dword0() {
    return logPage << 16 | information << 8 | type;
  }
}

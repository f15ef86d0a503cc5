package drowse.pcie.config;

import drowse.pcie.DeviceState;

/** D0 and D3hot, without PME (PCI Express Base 5.0 §7.5.2). */
public final class PowerManagementCapability {
  private static final int ID = 0x01;
  private static final int VERSION_3 = 3;
  private static final int STATE_BITS = 0b11;
  private static final int D0 = 0b00;
  private static final int D3_HOT = 0b11;
  private static final int NO_SOFT_RESET = 1 << 3;

  private final ConfigSpace config;
  private final int controlStatus;

  public PowerManagementCapability(ConfigSpace config, boolean noSoftReset) {
    this.config = config;
    int base = config.addCapability(ID, 8);
    controlStatus = base + 4;
    config.constant(base + 2, 2, VERSION_3);
    config.register(controlStatus, 2, noSoftReset ? NO_SOFT_RESET : 0, STATE_BITS);
  }

  /** The state after a config write. A request for D1 or D2 is discarded, as §7.5.2.2 says. */
  public DeviceState settle(DeviceState before) {
    int value = config.get(controlStatus, 2);
    DeviceState state =
        switch (value & STATE_BITS) {
          case D0 -> DeviceState.D0;
          case D3_HOT -> DeviceState.D3_HOT;
          default -> before;
        };
    config.set(controlStatus, 2, (value & ~STATE_BITS) | (state == DeviceState.D0 ? D0 : D3_HOT));
    return state;
  }

  public boolean isControlStatus(int offset) {
    return offset == controlStatus;
  }
}

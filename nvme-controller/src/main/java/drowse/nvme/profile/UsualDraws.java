package drowse.nvme.profile;

/** What a drive is assumed to draw where its profile does not say. Stored profiles rely on it. */
public final class UsualDraws {
  public static final long D3HOT = 30_000;
  public static final long L0 = 400_000;
  public static final long L1 = 50_000;
  public static final long L1_1 = 20_000;
  public static final long CLOCK = 30_000;

  private static final int IDLE_PERCENT = 15;
  private static final int ACTIVE_PERCENT = 90;
  private static final int ASLEEP_PERCENT = 80;

  private UsualDraws() {}

  /** The reported powers, else shares of the maximum; always in order and within the maximum. */
  public static PowerState.Draw ofState(
      ScaledPower max, boolean operational, ScaledPower idlePower, ScaledPower activePower) {
    long limit = max.microwatts();
    // A value of zero means "not reported", whatever its scale.
    long idle = Math.min(idlePower.microwatts(), limit);
    long active = Math.min(activePower.microwatts(), limit);
    if (!operational) {
      long asleep = idle > 0 ? idle : limit * ASLEEP_PERCENT / 100;
      return new PowerState.Draw(asleep, asleep);
    }
    active = Math.max(idle, active > 0 ? active : limit * ACTIVE_PERCENT / 100);
    return new PowerState.Draw(
        idle > 0 ? idle : Math.min(active, limit * IDLE_PERCENT / 100), active);
  }
}

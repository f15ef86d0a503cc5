package drowse.nvme.testing;

import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import drowse.nvme.profile.LinkTraits;
import drowse.nvme.profile.PcieTraits;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.ReadyTimeouts;
import drowse.nvme.profile.ScaledPower;
import drowse.nvme.profile.SelfTestTimes;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.profile.ThermalTraits;
import drowse.nvme.profile.Timing;
import java.time.Duration;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Drives for tests, with round numbers. */
public final class TestProfiles {
  /** PS0 to PS2 work, at 6, 4 and 2 W at most; PS3 and PS4 sleep, at 50 and 5 mW. */
  public static final List<PowerState> STATES =
      List.of(
          working(6_000_000, 1_000_000, 5_000_000, 2_000_000_000),
          working(4_000_000, 800_000, 3_000_000, 1_000_000_000),
          working(2_000_000, 600_000, 1_500_000, 500_000_000),
          sleeping(50_000, 2_000, 1_000),
          sleeping(5_000, 8_000, 12_000));

  private TestProfiles() {}

  /** {@link #STATES} with every capability, two namespaces and a host memory buffer. */
  public static DriveProfile full() {
    return of(STATES, 0, EnumSet.allOf(Capability.class));
  }

  public static DriveProfile of(
      List<PowerState> states, int defaultState, Set<Capability> capabilities) {
    return new DriveProfile(
        "test",
        new Identity(0xd05e, 0x00ff, 0xd05e, "Drowse test", "TEST0001", "1.0", 0, 1, 0x20300),
        capabilities,
        new PcieTraits(
            true, true, 30_000, new LinkTraits(400_000, 50_000, 20_000, 30_000, 5_000, 60)),
        new Timing(100_000, 50_000, ReadyTimeouts.USUAL, SelfTestTimes.USUAL),
        new ThermalTraits(298, 8, Duration.ofSeconds(20), 353, 358, 293, 353, 0),
        new StorageTraits(2, 512, 1 << 20, 1 << 20, 64 << 10),
        states,
        defaultState,
        List.of());
  }

  /** An operational state with 100 us to enter, 200 us to leave and 50 us for each command. */
  public static PowerState working(
      long maxMicrowatts, long idleMicrowatts, long activeMicrowatts, long bytesPerSecond) {
    return new PowerState(
        new ScaledPower((int) (maxMicrowatts / 10_000), ScaledPower.Scale.CENTIWATT),
        true,
        100,
        200,
        new PowerState.Ranks(0, 0, 0, 0),
        ScaledPower.nearest(idleMicrowatts),
        ScaledPower.nearest(activeMicrowatts),
        2,
        new PowerState.Draw(idleMicrowatts, activeMicrowatts),
        new PowerState.Performance(bytesPerSecond, bytesPerSecond, 50_000, 50_000));
  }

  public static PowerState sleeping(long microwatts, long entryMicros, long exitMicros) {
    return new PowerState(
        ScaledPower.nearest(microwatts),
        false,
        entryMicros,
        exitMicros,
        new PowerState.Ranks(0, 0, 0, 0),
        ScaledPower.nearest(microwatts),
        ScaledPower.NOT_REPORTED,
        0,
        new PowerState.Draw(microwatts, microwatts),
        PowerState.Performance.UNLIMITED);
  }
}

package drowse.launcher.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import drowse.launcher.BadInputException;
import drowse.launcher.drive.ProfileLoader;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.PowerState;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BuiltInProfilesTest {
  @Test
  void specExampleIsFigure673() {
    assertThat(ProfileTable.render(load("spec-example")).replaceAll(" +", " "))
        .contains(
            """
             PS0 yes 25.00 W 5 us 5 us 0 0 0 0 - - -
             PS1 yes 18.00 W 5 us 7 us 0 0 1 0 - - -
             PS2 yes 18.00 W 5 us 8 us 1 0 0 0 - - -
             PS3 yes 15.00 W 20 us 15 us 2 0 2 0 - - -
             PS4 yes 10.00 W 20 us 30 us 1 1 3 0 - - -
             PS5 yes 8.00 W 50 us 50 us 2 2 4 0 - - -
             PS6 yes 5.00 W 20 us 5000 us 4 3 5 1 - - -

            """);
  }

  @Test
  void laptopsSleepStatesFallInLinuxsTwoApstTiers() {
    List<PowerState> states = load("laptop").states();
    assertThat(states)
        .extracting(PowerState::operational)
        .containsExactly(true, true, true, false, false);
    assertThat(states.get(3).entryMicros() + states.get(3).exitMicros()).isLessThan(15_000);
    assertThat(states.get(4).entryMicros() + states.get(4).exitMicros())
        .isBetween(15_001L, 100_000L);
  }

  @Test
  void eachOffersWhatSuitsItsStates() {
    assertThat(lacking("laptop")).containsOnly(Capability.SGL, Capability.SHADOW_DOORBELLS);
    assertThat(lacking("datacenter"))
        .containsOnly(Capability.APST, Capability.PERMISSIVE_MODE, Capability.SHADOW_DOORBELLS);
  }

  @Test
  void benchIsLaptopWithoutSpeedLimits() {
    List<PowerState> bench = load("bench").states();
    assertThat(bench)
        .extracting(PowerState::performance)
        .containsOnly(PowerState.Performance.UNLIMITED);
    assertThat(bench)
        .usingRecursiveComparison()
        .ignoringFields("performance")
        .isEqualTo(load("laptop").states());
  }

  @Test
  void eachReadsBackFromItsOwnToml() {
    for (String name : BuiltInProfiles.NAMES) {
      String toml = ProfileWriter.write(load(name));
      assertThat(ProfileReader.read(toml, "copy.toml", warning -> fail(warning)))
          .isEqualTo(load(name));
    }
  }

  @Test
  void aMistypedNameSuggestsTheNearest() {
    assertThatThrownBy(() -> load("labtop"))
        .isInstanceOf(BadInputException.class)
        .hasMessage("unknown profile 'labtop'; did you mean 'laptop'?");
  }

  private static Set<Capability> lacking(String name) {
    return EnumSet.complementOf(EnumSet.copyOf(load(name).capabilities()));
  }

  private static DriveProfile load(String name) {
    return ProfileLoader.load(name, warning -> fail(warning));
  }
}

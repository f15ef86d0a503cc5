package drowse.launcher.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.launcher.BadInputException;
import drowse.nvme.faults.Fault;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.ScaledPower;
import drowse.nvme.profile.ScaledPower.Scale;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProfileReaderTest {
  private static final String LAPTOP = "extends = 'laptop';";

  private final List<String> warnings = new ArrayList<>();

  @Test
  void changesOneStateAndOneCapabilityOfABuiltIn() {
    DriveProfile laptop = read(LAPTOP);
    DriveProfile changed =
        read(LAPTOP + "[ps4];exit-latency = '150 ms';[capabilities];apst = false");
    assertThat(changed.name()).isEqualTo("my");
    assertThat(changed.states().get(4).exitMicros()).isEqualTo(150_000);
    assertThat(changed.has(Capability.APST)).isFalse();
    assertThat(changed.capabilities()).hasSize(laptop.capabilities().size() - 1);
    assertThat(changed)
        .usingRecursiveComparison()
        .ignoringFields("capabilities", "states.exitMicros")
        .isEqualTo(laptop);
  }

  @Test
  void readsAProfileCopiedFromAWebPage() {
    assertThat(read("```toml;" + LAPTOP + "\u00a0states\u00a0= 4;```"))
        .isEqualTo(read(LAPTOP + "states = 4"));
  }

  @Test
  void addsDropsAndConvertsStates() {
    assertThat(read(LAPTOP + "[ps5];max-power = '1 mW';operational = false").states()).hasSize(6);
    assertThat(read(LAPTOP + "states = 4").states()).hasSize(4);
    PowerState converted = read(LAPTOP + "ps2.operational = false").states().get(2);
    assertThat(converted.activePower()).isEqualTo(ScaledPower.NOT_REPORTED);
    assertThat(converted.draw()).isEqualTo(new PowerState.Draw(400_000, 400_000));
  }

  @ParameterizedTest
  @CsvSource({
    "4.6 W, 460, CENTIWATT",
    "0.05W, 5, CENTIWATT",
    "0.0500 W, 500, TENTH_MILLIWATT",
    "50 mW, 500, TENTH_MILLIWATT",
    "25000 mW, 2500, CENTIWATT"
  })
  void theSpellingOfAPowerSelectsItsScale(String text, int value, Scale scale) {
    assertThat(read("ps0.max-power = '" + text + "'").states().getFirst().maxPower())
        .isEqualTo(new ScaledPower(value, scale));
  }

  @Test
  void drawsWhatIsReportedElseAShareOfTheMaximum() {
    DriveProfile profile =
        read("[ps0];max-power='10 W';[ps1];max-power='5 W';idle-power='1 W';active-power='3 W'");
    assertThat(profile.states())
        .extracting(PowerState::draw)
        .containsExactly(
            new PowerState.Draw(1_500_000, 9_000_000), new PowerState.Draw(1_000_000, 3_000_000));
  }

  @Property(seed = "1", tries = 100)
  void derivedFiguresFollowTheRanks(
      @ForAll @Size(min = 1, max = 32) List<@IntRange(max = 31) Integer> ranks,
      @ForAll @IntRange(max = 31) int given) {
    StringBuilder toml = new StringBuilder("strict = false;");
    for (int n = 0; n < ranks.size(); n++) {
      toml.append("[ps%d];max-power = '5 W';rrt = %d;rwl = %2$d;".formatted(n, ranks.get(n)));
      toml.append(n == given ? "read-speed = '777 MB/s';write-latency = '33 us';" : "");
    }
    DriveProfile profile = read(toml.toString());
    for (PowerState one : profile.states()) {
      for (PowerState other : profile.states()) {
        int order = Integer.compare(one.ranks().readThroughput(), other.ranks().readThroughput());
        assertThat(
                Long.compare(
                    other.performance().readBytesPerSecond(),
                    one.performance().readBytesPerSecond()))
            .isEqualTo(order);
        assertThat(
                Long.compare(
                    one.performance().writeLatencyNanos(), other.performance().writeLatencyNanos()))
            .isEqualTo(order);
      }
    }
    assertThat(read(ProfileWriter.write(profile))).isEqualTo(profile);
  }

  @Test
  void aBrokenRuleIsAWarningWhenNotStrict() {
    DriveProfile profile = read(LAPTOP + "strict = false;[ps1];max-power = '7 W'");
    assertThat(profile.states().get(1).maxPower().microwatts()).isEqualTo(7_000_000);
    assertThat(warnings)
        .singleElement()
        .asString()
        .startsWith("dir/my.toml:4: ps1.max-power (7.00 W) should not");
  }

  @Test
  void keepsFaults() {
    DriveProfile profile =
        read(LAPTOP + "faults = ['deep-sleep-drop-off', 'on=enter:ps3,do=hang']");
    assertThat(profile.faults())
        .containsExactly(Fault.parse("deep-sleep-drop-off"), Fault.parse("on=enter:ps3,do=hang"));
    assertThat(read(ProfileWriter.write(profile))).isEqualTo(profile);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          [ps0                                     | 2 | not valid TOML
          [ps0]# a\036b                            | 2 | control character 0x1e
          format = 2;novelty = 1                   | 2 | format 2 needs a newer Drowse
          [ps0];max-pwer = '5 W'                   | 3 | did you mean 'max-power'?
          [themal]                                 | 2 | did you mean 'thermal'?
          [ps0];faults = []                        | 3 | belongs at the top of the file
          ps0 = 5                                  | 2 | 'ps0' is a table
          [ps0];max-power = 7                      | 3 | '7' is not a power such as
          [ps0];max-power = '700 W'                | 3 | limit of 655.35 W
          [ps0];max-power = '7.005 W'              | 3 | finer than NVMe's steps
          [ps1];max-power = '7 W'                  | 3 | should not exceed ps0.max-power
          [ps1];max-power = '4 W'                  | 3 | (laptop sets ps1.active-power)
          [ps3];active-power = '10 mW'             | 3 | should report no active power
          [ps0];active-workload = 0                | 3 | should name the workload
          [ps4];rrt = 5                            | 3 | less than the number of states
          [ps4];rrt = 32                           | 3 | from 0 to 31
          [ps4];exit-latency = '2 h'               | 3 | limit of 4294 s
          [ps4];exit-latency = '-1 ms'             | 3 | is not a time
          [ps4];read-speed = '1 MB/s'              | 3 | does no I/O
          [ps1];read-speed = '4 GB/s'              | 3 | contradict the ranks rrt
          [ps1];rwl = 0                            | 3 | contradict the ranks rwl
          [ps1];active-draw = '5 W'                | 3 | idle-draw <= active-draw <= max-power
          [ps5];operational = false                | 2 | ps5.max-power is missing
          [ps6];max-power = '1 mW'                 | 2 | [ps5] is missing
          [ps32]                                   | 2 | at most 32 power states
          states = 1;ps0.operational = false       | 3 | at least one operational state
          default-state = 3                        | 2 | must be operational
          faults = [;'deep-sleep-hang',;'nap']     | 4 | unknown preset 'nap'
          faults = ['on=enter:ps9,do=hang']        | 2 | last state is PS4
          identity.model = 'Schläfer'              | 2 | printable ASCII
          identity.vendor-id = 0xffff              | 2 | from 1 to 65534
          thermal.time-constant = '0 s'            | 2 | outside 1 ms
          thermal.kelvin-per-watt = nan            | 2 | from 0 to 100
          thermal.warning = '90 C'                 | 2 | should not exceed thermal.critical
          storage.max-transfer = '100 KiB'         | 2 | power of two
          storage.host-memory-minimum = '8 MiB'    | 2 | should not exceed storage.host-memory-preferred
          """)
  void namesTheFileLineAndCause(String lines, int line, String cause) {
    assertThatThrownBy(() -> read(LAPTOP + lines))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("dir/my.toml:" + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void refusesEndlessNestingAndEmptyFiles() {
    assertThatThrownBy(() -> read("faults = " + "[".repeat(100_000)))
        .isInstanceOf(BadInputException.class);
    assertThatThrownBy(() -> read("")).hasMessageContaining("no power states");
    assertThatThrownBy(() -> read("extends = 'lapto'"))
        .hasMessageContaining("did you mean 'laptop'?");
  }

  private DriveProfile read(String lines) {
    return ProfileReader.read(lines.replace(';', '\n'), "dir/my.toml", warnings::add);
  }
}

package drowse.launcher.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.launcher.BadInputException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each of the specification's rules for a profile, just kept and just broken. */
class SpecRulesTest {
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          ps1.max-power = '%s'                                  | 5 W    | 5.01 W | should not exceed ps0.max-power
          ps1.max-power = '%s'                                  | 0.1 mW | 0 W    | is zero
          ps0.idle-power = '%s'                                 | 5 W    | 5.01 W | should not exceed ps0.max-power
          ps0.active-power = '%s'                               | 5 W    | 5.01 W | should not exceed ps0.max-power
          ps0.active-power = '3 W';ps0.idle-power = '%s'        | 3 W    | 3.01 W | should not exceed ps0.active-power
          ps0.active-power = '3 W';ps0.active-workload = %s     | 1      | 0      | should name the workload
          ps1 = {max-power = '1 W', operational = false, active-workload = %s} | 0 | 1 | should report no active power
          ps0.rrt = %s                                          | 0      | 1      | rrt (1) should be less than
          ps0.rrl = %s                                          | 0      | 1      | rrl (1) should be less than
          ps0.rwt = %s                                          | 0      | 1      | rwt (1) should be less than
          ps0.rwl = %s                                          | 0      | 1      | rwl (1) should be less than
          thermal.warning = '%s'                                | 85 C   | 86 C   | should not exceed thermal.critical
          thermal.warning = 'none';identity.version = '%s'      | 1.1    | 1.2    | thermal.warning should be reported
          thermal.critical = 'none';identity.version = '%s'     | 1.1    | 1.2    | thermal.critical should be reported
          thermal.managed-min = '%s'                            | 80 C   | 81 C   | needs a range
          thermal.managed-min = 'none';capabilities.thermal-management = %s | false | true | needs a range
          storage.host-memory-preferred = '8 KiB';storage.host-memory-minimum = '%s' | 8 KiB | 12 KiB | should not exceed
          """)
  void aBreakIsAnErrorOrWithoutStrictAWarning(
      String keys, String kept, String broken, String cause) {
    read(keys.replace("%s", kept));
    assertThat(warnings).isEmpty();

    assertThatThrownBy(() -> read(keys.replace("%s", broken)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);

    read("strict = false;" + keys.replace("%s", broken));
    assertThat(warnings).singleElement().asString().contains(cause);
  }

  private void read(String keys) {
    ProfileReader.read(
        ("ps0.max-power = '5 W';" + keys).replace(';', '\n'), "my.toml", warnings::add);
  }
}

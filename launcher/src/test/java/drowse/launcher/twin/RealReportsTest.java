package drowse.launcher.twin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import drowse.launcher.profile.Profiles;
import drowse.launcher.profile.format.Exact;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.PowerState;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Real drives' reports, which are kept beside the checkout. */
class RealReportsTest {
  private static final Path FOLDER = Path.of(System.getProperty("drowse.root"), "../shared/drives");

  private interface Check {
    void run(Path report, List<List<String>> expectedRows) throws IOException;
  }

  @TestFactory
  Stream<DynamicTest> givesTheExpectedTable() throws IOException {
    return forEachReport(
        (report, expected) -> {
          DriveProfile twin = Profiles.load(report.toString(), _ -> {});
          assertThat(rows(twin)).isEqualTo(expected);
          assertThat(new Imports().twin(Files.readAllBytes(report))).isEqualTo(twin);
          assertThat(twin.capabilities())
              .doesNotContain(Capability.POWER_LIMIT, Capability.POWER_MEASUREMENT);
        });
  }

  @TestFactory
  Stream<DynamicTest> survivesEachKindOfDamage() throws IOException {
    return forEachReport(
        (report, _) -> {
          String text = Files.readString(report);
          String clean = new Imports().toml(text);
          for (Damage damage : Damage.values()) {
            // Quoting marks in the middle of a line are no longer quoting.
            if (damage != Damage.REFLOWED || !text.startsWith(">")) {
              assertThat(new Imports().toml(Damage.apply(Set.of(damage), text)))
                  .as("%s", damage)
                  .isEqualTo(clean);
            }
          }
        });
  }

  private static List<List<String>> rows(DriveProfile twin) {
    List<List<String>> rows = new ArrayList<>();
    for (PowerState state : twin.states()) {
      rows.add(
          Stream.of(
                  twin.identity().model().replace("Drowse twin", "-"),
                  rows.size(),
                  state.operational() ? "yes" : "no",
                  Exact.power(state.maxPower()).replace(" W", ""),
                  state.entryMicros(),
                  state.exitMicros(),
                  state.ranks().readThroughput(),
                  state.ranks().readLatency(),
                  state.ranks().writeThroughput(),
                  state.ranks().writeLatency())
              .map(String::valueOf)
              .toList());
    }
    return rows;
  }

  private static Stream<DynamicTest> forEachReport(Check check) throws IOException {
    assumeTrue(Files.isDirectory(FOLDER), "no real reports beside the checkout");
    Map<String, List<List<String>>> expected = new TreeMap<>();
    Files.readAllLines(FOLDER.resolve("expected.tsv")).stream()
        .skip(1)
        .map(line -> List.of(line.split("\t")))
        .forEach(
            row ->
                expected
                    .computeIfAbsent(row.getFirst(), _ -> new ArrayList<>())
                    .add(row.subList(1, row.size())));
    assertThat(expected).hasSizeGreaterThanOrEqualTo(12);
    return expected.keySet().stream()
        .map(
            name ->
                DynamicTest.dynamicTest(
                    name, () -> check.run(FOLDER.resolve(name), expected.get(name))));
  }
}

package drowse.launcher.twin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import drowse.launcher.drive.ProfileLoader;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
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
  Stream<DynamicTest> givesTheExpectedTableThroughIdentify() throws IOException {
    return forEachReport(
        (report, expected) -> {
          DriveProfile twin = ProfileLoader.load(report.toString(), _ -> {});
          byte[] page = identify(twin);
          ByteBuffer identify = ByteBuffer.wrap(page).order(ByteOrder.LITTLE_ENDIAN);
          assertThat(rows(identify)).isEqualTo(expected);
          assertThat(identify.getInt(96) >> 20 & 3)
              .as("CTRATT: power limit and measurement")
              .isZero();
          assertThat(new Imports().twin(page))
              .usingRecursiveComparison()
              .ignoringFields("name")
              .isEqualTo(twin);
          assertThat(new Imports().twin(Files.readAllBytes(report))).isEqualTo(twin);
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

  private static byte[] identify(DriveProfile twin) {
    try (DirectBus bus = new DirectBus(twin)) {
      return new NvmeHost(bus).start().identifyController().array();
    }
  }

  /** Decodes Figures 328 and 329 with none of the product's code. */
  private static List<List<String>> rows(ByteBuffer identify) {
    String model = StandardCharsets.US_ASCII.decode(identify.slice(24, 40)).toString().strip();
    List<List<String>> rows = new ArrayList<>();
    for (int state = 0; state <= identify.get(263); state++) {
      ByteBuffer descriptor = identify.slice(2048 + 32 * state, 32).order(ByteOrder.LITTLE_ENDIAN);
      int flags = descriptor.get(3);
      rows.add(
          Stream.of(
                  model.replace("Drowse twin", "-"),
                  state,
                  (flags & 2) == 0 ? "yes" : "no",
                  BigDecimal.valueOf(descriptor.getChar(0), (flags & 1) == 0 ? 2 : 4),
                  descriptor.getInt(4),
                  descriptor.getInt(8),
                  descriptor.get(12),
                  descriptor.get(13),
                  descriptor.get(14),
                  descriptor.get(15))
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

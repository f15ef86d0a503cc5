package drowse.launcher.twin;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.launcher.BadInputException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RefusalTest {
  private static final String TABLE = Sample.ID_CTRL_1.table();

  @ParameterizedTest
  @EnumSource
  void twoDrives(Sample sample) {
    String first = sample.text();
    int model = lineOf(first, Sample.MODEL);
    refused(
        first + first.replace("1024GB", "2048GB"),
        (int) first.lines().count() + model,
        "two different drives",
        "on line " + model);
  }

  @Test
  void twoTablesThatDiffer() {
    refused(
        TABLE + TABLE.replace("exlat:7400", "exlat:9000"),
        13,
        "ps2.exit-latency is '9 ms' here but '7.4 ms' on line 5");
  }

  @ParameterizedTest
  @EnumSource
  void noPowerTable(Sample sample) {
    assertThatThrownBy(() -> new Imports().toml(sample.text().replace(sample.table(), "")))
        .hasMessageMatching("report:\\d: no power table.*");
  }

  @Test
  void noReportAtAll() {
    assertThatThrownBy(() -> new Imports().toml(""))
        .hasMessageStartingWith("report: no power table");
  }

  @ParameterizedTest
  @EnumSource
  void aRowCutInHalf(Sample sample) {
    for (int state : new int[] {1, 3}) {
      String row = sample.row(state);
      String text = sample.text();
      int cut = row.indexOf(state == 1 ? "30" : "1176000");
      int line = lineOf(text, row) + (sample.isJson() ? 1 : 0);
      refused(text.replace(row, row.substring(0, cut)), line, "ps" + state, "cut short");
    }
  }

  @Test
  void aRowWithOnlyOneOfItsLines() {
    List<String> halves = Sample.ID_CTRL_1.row(3).lines().toList();
    refused(TABLE.replace(halves.getLast(), ""), 7, "ps3 is cut short");
    refused(TABLE.replace(halves.getFirst(), ""), 8, "lost its first half");
  }

  @Test
  void aRowCutBeforeItsFirstValue() {
    refused(TABLE + "ps    4 : m", 9, "ps4 is cut short");
    refused(Sample.SMARTCTL.table() + " 4 -   0.00", 5, "ps4 is cut short");
  }

  @Test
  void missingRows() {
    refused(TABLE.replace(Sample.ID_CTRL_1.row(1), "[...]"), 4, "no row for ps1 before ps2");
    refused("npss : 4\n" + TABLE, 8, "ends at ps3, but npss on line 1 says that it ends at ps4");
    String json = Sample.SMARTCTL_JSON.text();
    String row = Sample.SMARTCTL_JSON.row(1);
    refused(json.replace(row, "..."), lineOf(json, row), "rows were cut out here");
    refused(Sample.JSON_PACKED.table(), 2, "lost its start");
    refused("[" + Sample.JSON_PACKED.row(0), 2, "breaks off after ps0");
  }

  @Test
  void tablesThatNoDriveCouldHave() {
    refused(TABLE.replace("ps    3", "ps   32"), 7, "at most 32 power states");
    refused(TABLE.replace("W operational", "W non-operational"), 1, "no operational state");
    refused(TABLE.replace("8.25W", "825.00W"), 1, "does not fit in 16 bits");
  }

  @Test
  void binaryFilesOfAnotherKind() {
    assertThatThrownBy(() -> new Imports().toml(Arrays.copyOf(Sample.binary(), 3000)))
        .hasMessageContaining("has 3000 bytes");
    assertThatThrownBy(() -> new Imports().toml(new byte[4096]))
        .hasMessageContaining("names no model");
  }

  private static int lineOf(String text, String part) {
    return (int) (text.substring(0, text.indexOf(part)) + "|").lines().count();
  }

  private static void refused(String report, int line, String... causes) {
    assertThatThrownBy(() -> new Imports().toml(report))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("report:" + line + ": ")
        .hasMessageContainingAll(causes);
  }
}

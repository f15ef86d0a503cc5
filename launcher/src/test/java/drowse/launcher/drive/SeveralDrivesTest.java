package drowse.launcher.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import drowse.launcher.BadInputException;
import drowse.launcher.ExitCode;
import drowse.launcher.board.Board;
import drowse.launcher.board.SleepMode;
import drowse.launcher.control.Reply;
import drowse.launcher.host.Shell;
import drowse.launcher.qemu.Recipe;
import drowse.launcher.report.PerfettoExport;
import drowse.launcher.trace.TraceLine;
import drowse.launcher.trace.TraceReader;
import drowse.launcher.wire.SocketBus;
import drowse.nvme.testing.NvmeHost;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class SeveralDrivesTest {
  @TempDir Path folder;

  @Test
  void eachDriveHasItsOwnOptionsAndSerial() {
    DriveSettings settings = parse("--size 1G --drive '' --drive --size=2G --drive '--serial X'");

    assertThat(settings.all())
        .extracting(DriveSettings::serial)
        .containsExactly("DROWSE0001", "DROWSE0001-1", "DROWSE0001-2", "X");
    assertThat(settings.all())
        .extracting(DriveSettings::size)
        .containsExactly(1L << 30, null, 2L << 30, null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --drive '' --drive '' --drive '' --drive '' | at most 4 drives
          --platform laptop --drive ''                | the laptop has one slot
          --drive '--serial DROWSE0001'               | two drives cannot both be DROWSE0001
          --image a --drive '--state a'               | --image and drive 1's --state cannot both be a
          --trace a --drive '--image a'               | drive 1's --image and --trace
          --drive '--trace t'                         | a drive takes --profile
          --drive '--size 1000'                       | drive 1's --size
          --drive '--fault on=link-exit,do=hang'      | needs --platform laptop
          --drive                                     | --drive needs an argument
          """)
  void refuses(String options, String cause) {
    assertThatThrownBy(() -> parse(options))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void eachServesItsOwnHostAndTakesItsOwnFaults() throws IOException {
    try (Board board = start("--drive '--profile datacenter'");
        SocketBus first = new SocketBus(board.sockets().get(0));
        SocketBus second = new SocketBus(board.sockets().get(1))) {
      new NvmeHost(first).start();
      new NvmeHost(second).start();

      assertThat(ctl(board, "--drive 1 fault add do=drop-off").exitCode()).isZero();

      assertThat(second.readRegister(0x1c)).isEqualTo(-1);
      assertThat(first.readRegister(0x1c)).isEqualTo(1);
      assertThat(ctl(board, "fault list").out()).isEmpty();
      assertThat(ctl(board, "status --drive=1").out()).contains("datacenter");
    }
  }

  @Test
  void marksTheClockAndASuspendReachAll() {
    try (Board board = start("--drive ''")) {
      ctl(board, "mark start");
      ctl(board, "advance 1h");
      board.sleep(SleepMode.DEEP);

      assertThat(ctl(board, "expect --drive 1 time at-least 1h --since start").err()).isEmpty();
      assertThat(ctl(board, "events --drive 1 --since start").out()).contains("power off");
      assertThat(board.summary()).contains("drive 0\n", "drive 1\n");
    }
  }

  @ParameterizedTest
  @CsvSource({"--drive 2 status", "--drive -1 status", "status --drive", "--drive=x status"})
  void aDriveThatIsNotThereIsBadUsage(String request) {
    try (Board board = start("--drive ''")) {
      Reply reply = ctl(board, request);

      assertThat(reply.exitCode()).isEqualTo(ExitCode.BAD_INPUT);
      assertThat(reply.err()).contains("the drives are 0 to 1");
    }
  }

  @Test
  void aSocketThatCannotListenLeavesNoFileOfAnyDrive() throws IOException {
    Files.writeString(folder.resolve("socket.1"), "mine");

    assertThatThrownBy(
            () ->
                start(
                    "--image "
                        + folder.resolve("a")
                        + " --drive '--image "
                        + folder.resolve("b")
                        + "'"))
        .hasMessageContaining("socket.1");
    assertThat(folder.toFile().list()).containsExactly("socket.1");
  }

  @Test
  void theTraceAndItsExportKeepTheDrivesApart() throws IOException {
    Path trace = folder.resolve("trace");
    try (Board board = start("--trace " + trace + " --drive '--profile datacenter'")) {
      ctl(board, "--drive 1 fault add do=fatal");
      ctl(board, "mark here");
    }

    assertThat(typesOf(trace, 0, "laptop"))
        .contains("mark")
        .doesNotContain("fault")
        .endsWith("end");
    assertThat(typesOf(trace, 1, "datacenter")).contains("mark", "fault").containsOnlyOnce("end");
    PerfettoExport.write(trace, folder.resolve("export"));
    var events =
        JsonParser.parseString(Files.readString(folder.resolve("export")))
            .getAsJsonObject()
            .getAsJsonArray("traceEvents");
    assertThat(events.asList().stream().map(each -> each.getAsJsonObject().get("pid")).distinct())
        .hasSize(2);
  }

  @ParameterizedTest
  @EnumSource(Recipe.class)
  void everyFormNamesEachSocketAndNoChassisTwice(Recipe form) {
    DriveSettings settings = parse("--drive '' --drive '' --drive ''");

    String text = form.text(settings.platform(), Board.sockets(settings, Path.of("/s")), 1024);

    assertThat(text).contains("/s.1", "/s.2", "/s.3");
    assertThat(
            Pattern.compile("chassis\\D+(\\d+)")
                .matcher(text)
                .results()
                .map(match -> match.group(1)))
        .doesNotHaveDuplicates();
  }

  private static List<String> typesOf(Path trace, int drive, String profile) {
    List<String> types = new ArrayList<>();
    try (TraceReader reader = TraceReader.open(trace)) {
      assertThat(reader.header(drive).text("profile")).isEqualTo(profile);
      for (TraceLine line = reader.next(); line != null; line = reader.next()) {
        types.add(line.type());
      }
    }
    return types;
  }

  private Board start(String options) {
    return Board.start(parse(options), folder.resolve("socket"), System.err::println);
  }

  private static DriveSettings parse(String options) {
    return DriveArguments.parse(Shell.words(options).toArray(String[]::new));
  }

  private static Reply ctl(Board board, String request) {
    return board.control(Shell.words(request));
  }
}

package drowse.launcher.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import drowse.launcher.cli.Main;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReportCommandTest {
  @TempDir Path folder;
  private final StringWriter err = new StringWriter();
  private Path trace;
  private Path page;

  @BeforeEach
  void copyTrace() throws IOException {
    trace = Story.version1(folder);
    page = folder.resolve("version-1.html");
  }

  @Test
  void writesOnePageBesideTheTraceInWhichUsersTextStaysText() {
    assertThat(report()).isZero();
    assertThat(page).content().contains("Drowse test", "${data}").doesNotContain("<img", "://");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readsATraceThatWentThroughWindows(String charset) throws IOException {
    report();
    String clean = Files.readString(page);
    String text = "\ufeff" + Files.readString(trace).replace("\n", "\r\n") + "\r\n";
    Files.writeString(trace, text, Charset.forName(charset));

    assertThat(report()).isZero();
    assertThat(Files.readString(page)).isEqualTo(clean);
  }

  @Test
  void takesTypesAndKeysThatALaterReleaseAdds() throws IOException {
    edit("\"type\":\"advance\"", "\"type\":\"novelty\",\"more\":[1]");
    assertThat(report()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          (?s).+         | ''           | is empty
          (?s).+         | hello        | not a Drowse trace
          "version":1    | "version":3  | version 3
          "type":"power" | "type":"powe | :2: this line is not a JSON object
          "time_ns":0    | "time_ns":-1 | :2: 'time_ns' must be a whole number
          "to":3         | "to":5       | 'to' must be below 5
          (?s)(.+)       | $1$1         | a second trace starts here
          """)
  void aBadTraceIsNamedAndSparesTheOldPage(String part, String with, String cause)
      throws IOException {
    Files.writeString(page, "earlier");
    edit(part, with);

    assertThat(report()).isEqualTo(2);
    assertThat(err.toString()).contains(trace.toString(), cause);
    assertThat(page).hasContent("earlier");
  }

  @Test
  void neverWritesOverTheTrace() throws IOException {
    String before = Files.readString(trace);

    assertThat(report("--output", trace.toString())).isEqualTo(2);
    assertThat(report("--perfetto", trace.toString())).isEqualTo(2);
    assertThat(Files.readString(trace)).isEqualTo(before);
  }

  @Test
  void perfettoGetsSlicesThatTileTheRunAndWattsThatAddUpToItsEnergy() throws IOException {
    Path json = folder.resolve("perfetto.json");
    assertThat(report("--perfetto", json.toString())).isZero();
    List<JsonObject> events =
        parse(Files.readString(json)).getAsJsonArray("traceEvents").asList().stream()
            .map(JsonElement::getAsJsonObject)
            .toList();
    JsonObject end = parse(Files.readAllLines(trace).getLast());
    long endMicros = end.get("time_ns").getAsLong() / 1000;

    JsonElement stateThread = named(events, "X", "PS0").getFirst().get("tid");
    long reached = 0;
    for (JsonObject slice : named(events, "X", ".*")) {
      if (slice.get("tid").equals(stateThread)) {
        assertThat(slice.get("ts").getAsLong()).isEqualTo(reached);
        reached += slice.get("dur").getAsLong();
      }
    }
    assertThat(reached).isEqualTo(endMicros);

    double microjoules = 0;
    double until = endMicros;
    for (JsonObject counter : named(events, "C", "Power").reversed()) {
      double from = counter.get("ts").getAsDouble();
      microjoules += (until - from) * counter.getAsJsonObject("args").get("W").getAsDouble();
      until = from;
    }
    assertThat(microjoules).isCloseTo(end.get("energy_uj").getAsDouble(), within(50.0));
    assertThat(named(events, "i", Pattern.quote("mark " + Story.MARK))).hasSize(1);
    assertThat(named(events, "X", "suspend deep")).hasSize(1);
  }

  private static List<JsonObject> named(List<JsonObject> events, String phase, String name) {
    return events.stream()
        .filter(event -> event.get("ph").getAsString().equals(phase))
        .filter(event -> event.get("name").getAsString().matches(name))
        .toList();
  }

  private static JsonObject parse(String text) {
    return JsonParser.parseString(text).getAsJsonObject();
  }

  private void edit(String part, String with) throws IOException {
    Files.writeString(trace, Files.readString(trace).replaceFirst(part, with));
  }

  private int report(String... options) {
    return Main.commandLine()
        .setErr(new PrintWriter(err, true))
        .execute(
            Stream.concat(Stream.of("report", trace.toString()), Stream.of(options))
                .toArray(String[]::new));
  }
}

package drowse.launcher.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import drowse.launcher.control.Controls;
import drowse.launcher.profile.ProfileWriter;
import drowse.nvme.profile.DriveProfile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** What a program could see of the first release is still there. More may have come. */
class ReleasedOutputsTest {
  static final List<String> PROFILES = List.of("laptop", "spec-example", "datacenter", "bench");

  @TempDir Path folder;

  @ParameterizedTest
  @FieldSource("PROFILES")
  void configSpaceAndIdentifyAreTheSame(String name) throws IOException {
    DriveProfile profile = Probe.profile(name);

    assertThat(Probe.configSpace(profile) + Probe.identify(profile))
        .isEqualTo(Released.text(name + ".dump"));
  }

  @ParameterizedTest
  @FieldSource("PROFILES")
  void aBuiltInProfileKeepsEveryKeyAndValue(String name) throws IOException {
    String now = ProfileWriter.write(Probe.profile(name));

    assertThat(dotted(now)).containsAll(dotted(Released.text(name + ".toml")));
  }

  @Test
  void theStatusKeepsEveryKeyAndValue() throws IOException {
    JsonObject now = JsonParser.parseString(Probe.run(folder.resolve("trace"))).getAsJsonObject();
    JsonObject old = JsonParser.parseString(Released.text("status.json")).getAsJsonObject();

    for (String key : old.keySet()) {
      assertThat(Released.isKept(old.get(key), now.get(key)))
          .as("%s was %s and is %s", key, old.get(key), now.get(key))
          .isTrue();
    }
  }

  @Test
  void aTraceKeepsEveryLineInItsOrder() throws IOException {
    Probe.run(folder.resolve("trace"));
    String now = Files.readString(folder.resolve("trace"));

    assertThat(Released.firstLost(lines(Released.text("trace.jsonl")), lines(now)))
        .as(now)
        .isEmpty();
  }

  @Test
  void ctlKeepsEveryVerbKeyAndEventType() throws IOException {
    List<String> old = List.of(Released.text("help.txt").split("\n\n", -1));
    List<String> now = List.of(Controls.help().split("\n\n", -1));

    for (int part = 0; part < old.size(); part++) {
      assertThat(words(now.get(part))).containsAll(words(old.get(part)));
    }
  }

  /** Each line with its table, so that a key cannot move unseen. */
  static List<String> dotted(String toml) {
    List<String> lines = new ArrayList<>();
    String table = "";
    for (String line : toml.lines().toList()) {
      table = line.startsWith("[") ? line : table;
      lines.add(table + line);
    }
    return lines;
  }

  private static List<JsonElement> lines(String trace) {
    return trace
        .replaceFirst("\"started\":\"[^\"]*\",", "")
        .lines()
        .map(JsonParser::parseString)
        .toList();
  }

  /** Without the paragraph's title and the prose beside each verb. */
  private static List<String> words(String paragraph) {
    return paragraph
        .lines()
        .skip(1)
        .flatMap(line -> Stream.of(line.strip().split("\\s{2,}", 2)[0].split("[\\s,|]+")))
        .toList();
  }
}

package drowse.launcher.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import drowse.launcher.drive.StateFormat;
import drowse.launcher.profile.ProfileWriter;
import drowse.launcher.replay.Replay;
import drowse.launcher.replay.Totals;
import drowse.launcher.replay.TraceHeader;
import drowse.launcher.scenario.Scenario;
import drowse.launcher.scenario.ScenarioFile;
import drowse.launcher.trace.TraceReader;
import drowse.nvme.DoorbellMode;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.text.Names;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a user stored with the first release opens whole. */
class ReleasedFilesTest {
  @TempDir Path folder;

  @Test
  void aStateFileGivesEveryValueToTheDrive() throws IOException {
    DriveProfile profile = Probe.profile("laptop");
    RetainedState stored =
        StateFormat.read(Released.text("laptop.state").getBytes(StandardCharsets.UTF_8), profile);

    try (DirectBus bus =
        new DirectBus(profile, DoorbellMode.TRAPPED, stored, DirectBus.memoryDisk())) {
      byte[] now = StateFormat.write(profile, bus.drive.retain());
      RetainedState expected =
          StateFormat.read(
              Released.text("reopened.state").getBytes(StandardCharsets.UTF_8), profile);
      assertThat(StateFormat.read(now, profile).values()).containsAllEntriesOf(expected.values());
      assertThat(new NvmeHost(bus).start().getFeature(0x04)).isEqualTo(340);
    }
  }

  @Test
  void aTraceAddsUpToItsClosingLine() throws IOException {
    JsonObject end =
        JsonParser.parseString(Released.text("trace.jsonl").lines().toList().getLast())
            .getAsJsonObject();

    try (TraceReader reader = TraceReader.open(Released.copy("trace.jsonl", folder))) {
      Totals totals = Replay.play(TraceHeader.of(reader.header()), reader, (_, _) -> {});

      assertThat(totals.complete()).isTrue();
      assertThat(totals.microjoules()).isEqualTo(end.get("energy_uj").getAsLong());
      assertThat(totals.accounts()).hasSize(end.getAsJsonArray("accounts").size());
      assertThat(totals.ruleBreaks())
          .containsOnlyKeys("doorbell-misuse", "power-loss-without-shutdown");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"laptop", "spec-example", "datacenter", "bench", "twin"})
  void aProfileKeepsEveryValue(String name) throws IOException {
    String now =
        ProfileWriter.write(Probe.profile(Released.copy(name + ".toml", folder).toString()));

    assertThat(ReleasedOutputsTest.dotted(now))
        .containsAll(
            ReleasedOutputsTest.dotted(Released.text(name + ".toml").replaceAll("(?m) *#.*$", "")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"laptop", "spec-example", "datacenter", "bench", "twin"})
  void aProfileGainsNoCapability(String name) throws IOException {
    DriveProfile profile = Probe.profile(Released.copy(name + ".toml", folder).toString());

    assertThat(Released.text(name + ".toml"))
        .contains(profile.capabilities().stream().map(each -> Names.of(each) + " = true").toList());
  }

  @Test
  void aScenarioKeepsItsHeader() throws IOException {
    Scenario source =
        new ScenarioFile("s", "s.sh", Released.copy("scenario.sh", folder), false).read();

    assertThat(source.text()).isEqualTo(Released.text("scenario.sh"));
    assertThat(source.header().description())
        .isEqualTo(source.text().lines().toList().get(1).substring(2));
    assertThat(source.header().options())
        .containsExactly(
            "--profile=kingston-a2000.toml",
            "--fault=deep-sleep-hang,chance=100%,times=1",
            "--append=nvme_core.io_timeout=1 nvme_core.admin_timeout=4");
  }
}

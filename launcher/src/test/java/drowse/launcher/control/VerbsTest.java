package drowse.launcher.control;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import drowse.launcher.status.StatusKeys;
import drowse.nvme.testing.Request;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerbsTest {
  @AutoClose private final Console ctl = new Console();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          power-state            | 4
          last-state             | 4
          settled                | yes
          powered                | on
          d-state                | D0
          controller             | ready
          aspm                   | on
          apst                   | on
          apst-table             | PS0:PS3:100ms,PS3:PS4:2000ms
          power                  | 5000
          power-limit            | 0
          ambient                | 25
          temperature            | 25
          temperature-warning    | off
          throttle               | 0
          host-memory            | 0
          io-queues              | 1
          power-cycles           | 1
          unsafe-shutdowns       | 0
          reads                  | 0
          writes                 | 1
          bytes-written          | 1024
          rule-breaks            | 0
          entries PS4            | 1
          time-in D3hot          | 0
          measurement            | running
          measurement-generation | 1
          measurement-contiguous | yes
          time --since idle          | 600000000
          energy --since idle        | 3000000
          average-power --since=idle | 5000
          time-in 4 --since idle     | 600000000
          writes --since idle        | 0
          """)
  void getPrintsOneBareValue(String key, String value) {
    ctl.host
        .createQueues(1, 8)
        .run(ctl.host.withData(Request.blocks(0x01, 0, 2), new byte[1024]))
        .ok();
    ctl.host.setFeature(0x25, 1).ok();
    ctl.enableApst();
    ctl.ok("advance 3s");
    ctl.ok("mark idle");
    ctl.ok("advance 10 min");

    assertThat(ctl.run("get " + key)).isEqualTo(new Reply(0, value + "\n", ""));
  }

  @Test
  void theManualListsEveryKey() throws IOException {
    String manual = Files.readString(Path.of(System.getProperty("drowse.root"), "docs/control.md"));

    assertThat(StatusKeys.names())
        .allMatch(key -> manual.matches("(?s).*`" + key + "( STATE)?`.*"));
    assertThat(ctl.ok("help")).contains(StatusKeys.names()).contains("power-cycle", "suspend");
  }

  @Test
  void dumpsTheBytesThatTheHostIsSent() {
    assertThat(ctl.ok("dump identify").replace("\n", ""))
        .isEqualTo(HexFormat.of().formatHex(ctl.host.identifyController().array()));
    ctl.ok("set measurement running");
    ctl.ok("advance 300s");
    ctl.ok("set measurement stopped");
    ctl.ok("advance 1min");
    // PMC, the count of intervals, is in bytes 8 to 11.
    assertThat(ctl.ok("dump log 0x25").substring(16, 24)).isEqualTo("2c010000");
    assertThat(ctl.ok("dump log 25h")).isEqualTo(ctl.ok("dump log 37"));
    assertThat(ctl.fails(2, "dump log 25")).contains("no log 0x19", "0x25");
    assertThat(ctl.fails(2, "dump log smart")).contains("not a log's ID");
    ctl.bus.drive.powerOff("test");
    assertThat(ctl.fails(2, "set measurement running")).contains("off or shut down");
  }

  @Test
  void theDrivePassesForAnotherThroughResets() {
    ctl.ok("set pci-id 2646:2263");
    ctl.ok("set model KINGSTON A2000");
    ctl.bus.drive.reset();

    ByteBuffer identify = ctl.host.start().identifyController();
    assertThat(ctl.bus.readConfig(0, 4)).isEqualTo(0x2263_2646);
    assertThat(identify.getShort(0)).isEqualTo((short) 0x2646);
    assertThat(StandardCharsets.US_ASCII.decode(identify.slice(24, 40)).toString().strip())
        .isEqualTo("KINGSTON A2000");
  }

  @Test
  void lookingDoesNotKeepTheDriveAwake() {
    ctl.enableApst();
    for (int i = 0; i < 30; i++) {
      ctl.ok("status");
      ctl.bus.pass(Duration.ofMillis(80));
    }
    assertThat(ctl.ok("get power-state")).isEqualTo("4");
  }

  @Test
  void statusDecodesTheApstTableAndDrawsTheHistogram() {
    ctl.host.setFeature(0x25, 1).ok();
    ctl.ok("advance 10s");
    ctl.enableApst();
    ctl.ok("advance 40s");

    assertThat(ctl.ok("status"))
        .contains("4, non-operational", "PS0 to PS3 after 100 ms", "PS3 to PS4 after 2000 ms")
        .contains("running, generation 1", "50 s measured")
        .containsPattern("0.00-0.25 W #{40} 40")
        .containsPattern("1.00-1.25 W #{9,10} (9|10)");
  }

  @Test
  void statusAsJsonKeepsItsKeys() {
    ctl.enableApst();
    ctl.ok("advance 1s");
    JsonObject json = JsonParser.parseString(ctl.ok("status --json")).getAsJsonObject();

    assertThat(json.keySet())
        .contains(
            """
            version profile time_ns energy_uj powered d_state aspm controller io_queues power_state
            hidden_states settled power_uw power_limit_uw temperature_c ambient_c temperature_warning
            throttle host_memory_bytes apst apst_table accounts measurement counters faults
            rule_breaks"""
                .split("\\s", -1));
    assertThat(json.get("power_state").getAsInt()).isEqualTo(3);
    assertThat(json.getAsJsonArray("apst_table").get(1))
        .hasToString("{\"from\":3,\"to\":4,\"idle_ms\":2000}");
  }

  @Test
  void theHostSeesTheTemperatureThatIsSet() {
    ctl.ok("set temperature 82C");
    assertThat(ctl.host.log(0x02, 512).getShort(1)).isEqualTo((short) (273 + 82));
    assertThat(ctl.ok("get temperature-warning")).isEqualTo("on");

    ctl.ok("set ambient -5C");
    ctl.ok("advance 1h");
    assertThat(ctl.ok("get temperature")).as("8 K per watt, at 1 W").isEqualTo("3");
  }

  @Test
  void advanceRunsOutATenMinuteStopTimer() {
    ctl.host.setFeature(0x25, 10 << 16 | 1).ok();
    ctl.ok("advance 9min");
    assertThat(ctl.ok("get measurement-minutes-left")).isEqualTo("1");
    ctl.ok("advance 62s");
    assertThat(ctl.ok("get measurement")).isEqualTo("stopped");
    assertThat(ctl.ok("get measurement-count")).isEqualTo("600");
  }

  @Test
  void aPowerCycleIsUnannounced() {
    ctl.ok("mark before");
    ctl.ok("power-cycle");

    assertThat(ctl.ok("events --since before"))
        .containsSubsequence("rule power-loss-without-shutdown", "power off", "power on");
    assertThat(ctl.ok("get controller")).isEqualTo("disabled");
    assertThat(ctl.ok("get unsafe-shutdowns --since before")).isEqualTo("1");
  }

  @Test
  void faultsAreAddedListedAndCleared() {
    assertThat(ctl.ok("fault presets")).contains("deep-sleep-drop-off", "do=drop-off");
    ctl.ok("fault add ready-stuck");
    ctl.ok("fault add do=drop-off, until=never");

    assertThat(ctl.bus.readConfig(0, 4)).isEqualTo(-1);
    assertThat(ctl.ok("fault list").lines())
        .containsExactly("ready-stuck (fired 0)", "do=drop-off, until=never (fired 1, in effect)");

    ctl.ok("fault clear");
    assertThat(ctl.bus.readConfig(0, 2)).isEqualTo(0xd05e);
    assertThat(ctl.ok("fault list")).isEmpty();
    assertThat(ctl.ok("get faults-fired")).isEqualTo("1");
  }

  @Test
  void statesFollowTheHostsNumbersUnderAPowerLimit() {
    ctl.host.admin.run(Request.setFeature(0x23, 0).dword(13, 2 << 16 | 400)).ok();

    assertThat(ctl.ok("get power-limit")).isEqualTo("4000000");
    assertThat(ctl.ok("get power-state")).isEqualTo("0");
    assertThat(ctl.ok("get last-state")).isEqualTo("3");
    assertThat(ctl.ok("get entries PS1")).isEqualTo("1");
  }

  @Test
  void onlyTheLatestMarksAreKept() {
    IntStream.rangeClosed(0, Controls.MAX_MARKS).forEach(i -> ctl.ok("mark m" + i));

    assertThat(ctl.ok("get time --since m1")).isEqualTo("0");
    assertThat(ctl.fails(2, "get time --since m0")).contains("unknown mark").hasSizeLessThan(500);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          ""                          | missing a verb
          stauts                      | status
          get powerstate              | power-state
          get time-in PS9             | no state 'PS9'
          get time --since nowhere    | unknown mark
          get power --since here      | does not apply
          get power --json            | --json does not apply
          get time --since            | needs a value
          set pci-id 2646             | not a PCI ID
          set model Bücher            | printable ASCII
          set ambient 70              | such as 70C
          set temperature 2000K       | at most 1000 K
          advance -1s                 | not a time
          advance 10                  | not a time
          advance 91d                 | at most 90 days
          mark                        | missing the mark's name
          mark two words              | unexpected 'words'
          power-cycle now             | unexpected 'now'
          fault add do=explode        | explode
          fault add on=in:9,for=1s,do=hang | last state is PS4
          fault clear all             | unexpected 'all'
          """)
  void badUsageIsNamedAndChangesNothing(String line, String cause) {
    ctl.ok("mark here");
    String before = ctl.ok("status --json") + ctl.ok("events");

    assertThat(ctl.fails(2, line)).contains(cause);
    assertThat(ctl.ok("status --json") + ctl.ok("events")).isEqualTo(before);
  }
}

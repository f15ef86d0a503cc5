package drowse.launcher.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import drowse.launcher.vm.Launch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompareIT {
  @TempDir Path folder;

  @Test
  void aReplayAgreesWithAGuestThatPlaysTheSameFile() throws Exception {
    Launch.guest("fio");
    Files.writeString(
        folder.resolve("gaps.iolog"),
        """
        fio version 3 iolog
        1 /dev/nvme0n1 add
        2 /dev/nvme0n1 open
        3 /dev/nvme0n1 read 0 4096
        6000000 /dev/nvme0n1 write 8192 4096
        7500000 /dev/nvme0n1 read 0 4096
        14000000 /dev/nvme0n1 read 4096 4096
        """);
    JsonArray cases;
    try (Launch compare =
        Launch.drowse(
            folder,
            "compare",
            "--workload=gaps.iolog",
            "--json",
            "--vary=nvme_core.apst_primary_timeout_ms=100,500",
            "--max-increase=5%",
            "--output=page.html")) {
      assertThat(compare.exitCode()).as(compare.err()).isEqualTo(1);
      assertThat(compare.err()).contains("case 2 (nvme_core.apst_primary_timeout_ms=500) is over");
      cases = JsonParser.parseString(compare.out()).getAsJsonObject().getAsJsonArray("cases");
    }
    assertThat(folder.resolve("page.html")).content().contains("PS3 after 500 ms");

    try (Launch run =
        Launch.drowse(
            folder,
            "run",
            "--share=.",
            "--trace=t.jsonl",
            "--trace-io",
            "--",
            "fio",
            "--name=play",
            "--direct=1",
            "--read_iolog=gaps.iolog")) {
      assertThat(run.exitCode()).as(run.err()).isZero();
    }
    JsonObject replayed = cases.get(0).getAsJsonObject().getAsJsonObject("states_ns");
    for (int state : new int[] {3, 4}) {
      assertThat(timeAmongLastCommands(state))
          .isCloseTo(replayed.get("PS" + state).getAsLong(), withinPercentage(10));
    }
  }

  @Test
  void aLiveCommandIsAScriptFromTheHostAndCountsFromItsStart() throws Exception {
    Launch.guest();
    Files.writeString(folder.resolve("rest.sh"), "echo rested; drowse ctl advance \"$1\"\n");
    try (Launch compare =
        Launch.drowse(folder, "compare", "--repeat=1", "--json", "--", "./rest.sh", "1h")) {
      assertThat(compare.exitCode()).as(compare.err()).isZero();
      assertThat(compare.err()).contains("rested");
      JsonObject only =
          JsonParser.parseString(compare.out())
              .getAsJsonObject()
              .getAsJsonArray("cases")
              .get(0)
              .getAsJsonObject();
      assertThat(only.get("commands").getAsLong()).as("the boot's reads").isZero();
      assertThat(only.get("energy_uj").getAsLong()).isCloseTo(3600 * 4000L, withinPercentage(5));
    }
  }

  /** From the first of the workload's four commands to the last, by the trace's state changes. */
  private long timeAmongLastCommands(int state) throws IOException {
    List<JsonObject> lines =
        Files.readAllLines(folder.resolve("t.jsonl")).stream()
            .skip(1)
            .map(line -> JsonParser.parseString(line).getAsJsonObject())
            .toList();
    List<JsonObject> io =
        lines.stream().filter(line -> line.get("type").getAsString().equals("io")).toList();
    long nanos = 0;
    for (JsonObject line :
        lines.subList(lines.indexOf(io.get(io.size() - 4)), lines.indexOf(io.getLast()))) {
      if (line.get("type").getAsString().equals("state")) {
        long time = line.get("time_ns").getAsLong();
        nanos +=
            (line.get("from").getAsInt() == state ? time : 0)
                - (line.get("to").getAsInt() == state ? time : 0);
      }
    }
    return nanos;
  }
}

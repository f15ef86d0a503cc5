package drowse.launcher.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.vm.Launch;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.Document;

/** {@code drowse test} on scenarios that go wrong. */
class RunnerIT {
  @TempDir Path folder;

  @Test
  void aHangAPanicAndASyntaxErrorEachFailAndTheRestStillRun() throws Exception {
    Launch.guest();
    Path suite = Files.createDirectory(folder.resolve("suite"));
    // Nothing wakes it, so no program in the guest runs again.
    Files.writeString(suite.resolve("1-hang.sh"), "# timeout: 1s\necho freeze >/sys/power/state\n");
    Files.writeString(suite.resolve("2-panic.sh"), "echo c >/proc/sysrq-trigger\n");
    Files.writeString(suite.resolve("3-syntax.sh"), "exit 0\nif true; then\n");
    Files.writeString(
        suite.resolve("4-ignored.sh"), "drowse check '<depth>' 010 under 9 || true\n");
    Files.writeString(suite.resolve("own.toml"), "format = 1\nextends = \"datacenter\"\n");
    Files.writeString(
        suite.resolve("5-skip.sh"),
        """
        # profile: own.toml
        drowse check hex 0x10 over 15
        drowse check empty "$(drowse try check value '' under 1 2>&1)" matches "actual ''"
        drowse expect-log 'nvme0: pci function'
        drowse wait test -e /dev/nvme0n1
        drowse try expect apst is on || (drowse skip 'no APST')
        drowse fail 'went on'
        """
            .replace("\n", "\r\n"));

    try (Launch test =
        Launch.drowse(folder, "test", "suite", "--jobs=2", "--junit=out/results.xml", "--cpus=1")) {
      assertThat(test.exitCode()).as(test.out() + test.err()).isEqualTo(1);
      assertThat(test.out().lines().filter(line -> !line.startsWith("#")))
          .satisfiesExactly(
              line -> assertThat(line).isEqualTo("KTAP version 1"),
              line -> assertThat(line).isEqualTo("1..5"),
              line -> assertThat(line).isEqualTo("not ok 1 1-hang # timed out after 1 s"),
              line -> assertThat(line).startsWith("not ok 2 2-panic # Kernel panic"),
              line -> assertThat(line).startsWith("not ok 3 3-syntax # ").contains("syntax error"),
              line ->
                  assertThat(line)
                      .isEqualTo("not ok 4 4-ignored # <depth>: expected under '9', actual '010'"),
              line -> assertThat(line).isEqualTo("ok 5 5-skip # SKIP no APST"));
      assertThat(test.out()).contains("drowse test --cpus 1 suite/2-panic.sh");
    }
    Path kept = folder.resolve("drowse-results/2-panic");
    assertThat(kept.resolve("console.log")).content().contains("sysrq triggered crash");
    assertThat(kept.resolve("trace.jsonl")).content().contains("controller ready");
    assertThat(kept.resolve("report.html")).isNotEmptyFile();
    assertThat(folder.resolve("drowse-results/5-skip")).doesNotExist();
    Document xml =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("out/results.xml").toFile());
    assertThat(xml.getElementsByTagName("failure").getLength()).isEqualTo(4);
    assertThat(xml.getElementsByTagName("skipped").getLength()).isEqualTo(1);
  }
}

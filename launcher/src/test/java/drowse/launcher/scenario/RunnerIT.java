package drowse.launcher.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.vm.Launch;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Document;

/** {@code drowse test} on scenarios that go wrong. */
class RunnerIT {
  @TempDir Path folder;

  @Test
  void aHangAPanicAndASyntaxErrorEachFailAndTheRestStillRun() throws Exception {
    Launch.guest();
    Path suite = Files.createDirectory(folder.resolve("suite"));
    // Nothing wakes it, so no program in the guest runs again.
    Files.writeString(suite.resolve("1-hang.sh"), "# timeout: 3s\necho freeze >/sys/power/state\n");
    Files.writeString(
        suite.resolve("2-panic.sh"), "crash() {\n  echo c >/proc/sysrq-trigger\n}\ncrash\n");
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
        drowse wait --within 1.5min test -e /dev/nvme0n1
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
              line ->
                  assertThat(line)
                      .isEqualTo(
                          "not ok 1 1-hang # timed out after 3 s at line 2 (echo freeze >/sys/power/state)"),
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
    assertThat(kept.resolve("trace.jsonl"))
        .content()
        .contains("controller ready", "sysrq triggered crash");
    assertThat(kept.resolve("verdict.txt"))
        .content()
        .contains(
            "Kernel panic",
            "at line 4 (crash), then in a function at line 2",
            "kernel:    Linux ",
            "console=ttyS0",
            "suite/2-panic.sh");
    assertThat(kept.resolve("scenario.sh")).hasSameTextualContentAs(suite.resolve("2-panic.sh"));
    assertThat(kept.resolve("report.html")).isNotEmptyFile();
    assertThat(folder.resolve("drowse-results/5-skip")).doesNotExist();
    Document xml =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(folder.resolve("out/results.xml").toFile());
    assertThat(xml.getElementsByTagName("failure").getLength()).isEqualTo(4);
    assertThat(xml.getElementsByTagName("skipped").getLength()).isEqualTo(1);
  }

  @Test
  void aHangOnTheWayIntoS3ShowsWhereTheDriverWaits() throws Exception {
    Launch.guest();
    Files.writeString(
        folder.resolve("s.sh"),
        """
        # timeout: 10s
        # fault: on=admin:0x00,do=hold-completion,until=never
        drowse suspend deep 1
        """);
    try (Launch test = Launch.drowse(folder, "test", "s.sh")) {
      assertThat(test.exitCode()).as(test.out() + test.err()).isEqualTo(1);
    }
    assertThat(folder.resolve("drowse-results/s/console.log"))
        .content()
        .containsSubsequence("Show Blocked State", "nvme_dev_disable");
  }

  @Test
  void aWantOfMemoryAnOptionOrAProgramAndAnUnaskedHibernationAreNoFaultsOfTheKernel()
      throws Exception {
    Launch.guest();
    Files.writeString(
        folder.resolve("greedy.sh"),
        "# memory: 256M\ndd if=/dev/zero of=/dev/null bs=200M count=1\n");
    Files.writeString(
        folder.resolve("own-disk.sh"),
        """
        mkswap /dev/nvme0n1 && swapon /dev/nvme0n1
        cat /sys/class/block/nvme0n1/dev >/sys/power/resume
        echo disk >/sys/power/state
        """);
    Files.writeString(
        folder.resolve("lacking.sh"),
        "mount -t tmpfs none /sys/power\ndrowse suspend deep 1 || true\n");
    Files.writeString(folder.resolve("tool.sh"), "drowse check size \"$(xfs_info)\" is 1\n");
    try (Launch test =
        Launch.drowse(folder, "test", "greedy.sh", "own-disk.sh", "lacking.sh", "tool.sh")) {
      assertThat(test.exitCode()).as(test.out() + test.err()).isEqualTo(125);
      assertThat(test.out())
          .contains(
              "not ok 1 greedy # ERROR could not test: the guest ran out of --memory",
              "not ok 2 own-disk # ERROR could not test: the guest hibernated by itself",
              "not ok 3 lacking # ERROR could not test: suspend: the kernel lacks CONFIG_SUSPEND",
              "not ok 4 tool # ERROR could not test: the guest has no program 'xfs_info'");
    }
  }

  /** The race cannot be had at will, so the kernel echoes the frame and then finds no init. */
  @ParameterizedTest
  @CsvSource({"setup_IO_APIC+0xeb, 1", "nvme_probe+0xeb, 0"})
  void onlyABootThatDiesWhileSettingUpItsTimerIsTriedAgain(String frame, long retries)
      throws Exception {
    Launch.guest();
    String append = "--append=loglevel=7 rdinit=/nothing frame=" + frame;
    try (Launch test = Launch.drowse(folder, "test", append, "shutdown-clean")) {
      assertThat(test.exitCode()).as(test.out() + test.err()).isEqualTo(125);
      assertThat(test.err().lines().filter(line -> line.endsWith("trying once more")).count())
          .isEqualTo(retries);
    }
  }

  /** Boots are dear, so one meets several things, of which only the last is the guest's fault. */
  @Test
  void ridesOutAFreezeAndAnOwnS3ButFailsAnUnsafePowerOff() throws Exception {
    Launch.guest();
    Files.writeString(
        folder.resolve("s.sh"),
        """
        # dmi: board=LXKT-ZXEG-N6
        set -e
        drowse expect apst is off
        drowse mark reading
        for _ in $(seq 10); do od -N4 "$DROWSE_DEVICE/config" >/dev/null; sleep 0.2; done
        drowse check ID "$(od -An -tx4 -N4 "$DROWSE_DEVICE/config")" matches 0001d05e

        echo deep >/sys/power/mem_sleep
        echo +6 >/sys/class/rtc/rtc0/wakealarm
        echo mem >/sys/power/state
        drowse expect events 'power off S3' 'controller ready' --since reading --within 30s
        drowse try expect no-event $(yes throttle | head -n 300) || echo "long request: $?"

        drowse unbind
        bar=$(head -n 1 "$DROWSE_DEVICE/resource" | cut -d' ' -f1)
        setpci -s "${DROWSE_DEVICE##*/}" COMMAND=6
        devmem $((bar + 0x14)) 32 0
        devmem $((bar + 0x14)) 32 0x460001
        drowse expect controller is ready --within 30s
        """);
    Path trace = folder.resolve("trace");
    try (Launch test = Launch.drowse(folder, "test", "--trace=trace", "s.sh")) {
      Launch.await(() -> !test.process.isAlive() || Launch.read(trace).contains("mark reading"));
      // Longer than QEMU waits for a reply by default.
      new ProcessBuilder(
              "sh", "-c", "kill -STOP $0; sleep 7; kill -CONT $0", "" + test.process.pid())
          .start()
          .waitFor();

      assertThat(test.exitCode()).as(test.out() + test.err()).isEqualTo(1);
      assertThat(test.out().lines().filter(line -> line.startsWith("# s: ")))
          .singleElement()
          .asString()
          .contains("power-loss-without-shutdown");
      assertThat(test.out())
          .contains("long request: 2")
          .containsPattern("#   first at [\\d.]+ s: ");
      assertThat(test.err())
          .containsPattern("held the guest up .* host rule power-loss.*once more");
    }
  }
}

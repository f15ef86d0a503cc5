package drowse.launcher.vm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code drowse run} with a stock guest. Boots are dear, so each one checks several things. */
class RunIT {
  @TempDir Path folder;

  @Test
  void stockLinuxManagesTheDriveAndItsToolsGiveSoundOutput() throws Exception {
    Launch.guest("fio");
    try (InputStream script = RunIT.class.getResourceAsStream("/guest/stock-tools.sh")) {
      Files.copy(script, folder.resolve("tools.sh"));
    }
    try (Launch run =
        Launch.drowse(
            folder,
            "run",
            "--memory=4G",
            "--cpus=2",
            "--tools=fio",
            "--share=.",
            "--",
            "sh",
            "tools.sh")) {
      assertThat(run.exitCode()).as(run.out() + run.err()).isZero();
      assertThat(run.err())
          .doesNotContain("drowse:")
          .containsPattern("(?m)^PS4 .*J")
          .contains("total");
      assertThat(folder.resolve("fio.log")).content().contains("err= 0");
    }
  }

  @Test
  void theGuestKeepsTimeWhenItsTscIsCalibratedFarTooFast() throws Exception {
    Launch.guest();
    String script = "drowse ctl get time; sleep 2; drowse ctl get time";
    try (Launch run =
        Launch.drowse(folder, "run", "--append=tsc_early_khz=200000", "--", "sh", "-c", script)) {
      assertThat(run.exitCode()).as(run.err()).isZero();
      long[] micros = run.out().lines().mapToLong(Long::parseLong).toArray();
      assertThat(micros[1] - micros[0]).isGreaterThanOrEqualTo(2_000_000);
    }
  }

  @Test
  void theSpecificationsExampleShowsFieldForField() throws Exception {
    Launch.guest();
    try (Launch run =
        Launch.drowse(folder, "run", "--profile=spec-example", "nvme", "id-ctrl", "/dev/nvme0")) {
      assertThat(run.exitCode()).as(run.err()).isZero();
      Pattern state =
          Pattern.compile(
              "ps +(\\d+) : mp:(\\S+) operational enlat:(\\d+) exlat:(\\d+) rrt:(\\d+) rrl:(\\d+)\\s+rwt:(\\d+) rwl:(\\d+)");
      // NVMe 2.3, Figure 673.
      assertThat(
              state
                  .matcher(run.out())
                  .results()
                  .map(row -> state.matcher(row.group()).replaceAll("$1 $2 $3 $4 $5 $6 $7 $8")))
          .containsExactly(
              "0 25.00W 5 5 0 0 0 0",
              "1 18.00W 5 7 0 0 1 0",
              "2 18.00W 5 8 1 0 0 0",
              "3 15.00W 20 15 2 0 2 0",
              "4 10.00W 20 30 1 1 3 0",
              "5 8.00W 50 50 2 2 4 0",
              "6 5.00W 20 5000 4 3 5 1");
    }
  }

  @Test
  void argumentsStreamsAndExitCodeArriveIntactAcrossSuspends() throws Exception {
    Launch.guest();
    byte[] input = new byte[300_000];
    new Random(1).nextBytes(input);
    Files.write(folder.resolve("in"), input);
    String script =
        """
        printf '[%s]' "$@"
        cat /sys/module/nvme_core/parameters/io_timeout
        drowse suspend s2idle 0.1 && drowse suspend deep 0.1 && cat
        echo 'to the kernel' >/dev/kmsg; echo 'to stderr' >&2
        sleep 1000 &
        exit 42
        """;
    try (Launch run =
        Launch.drowse(
            folder,
            "run",
            "--append",
            "nvme-core.io_timeout=7",
            "--",
            "sh",
            "-c",
            script,
            "sh",
            "a  b",
            "",
            "it's \"$HOME\" *",
            "--help",
            "x\ny")) {
      assertThat(run.exitCode()).as(run.err()).isEqualTo(42);
      assertThat(run.out())
          .isEqualTo(
              "[a  b][][it's \"$HOME\" *][--help][x\ny]7\n"
                  + new String(input, StandardCharsets.ISO_8859_1));
      assertThat(run.err()).startsWith("to stderr\n").doesNotContain("to the kernel");
    }
  }
}

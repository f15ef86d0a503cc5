package drowse.launcher.callers;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.vm.Launch;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --trace-callers} in a real guest. */
class CallersIT {
  @TempDir Path folder;

  @Test
  void namesWhoSentEachCommandFromTheProbeOnAndAfterAReboot() throws Exception {
    Launch.guest();
    Files.writeString(
        folder.resolve("who.sh"),
        """
        # trace-callers: true
        drowse suspend s2idle 0.1
        [ "$DROWSE_BOOT" = 2 ] || drowse reboot
        nvme set-feature /dev/nvme0 -f 2 -V 1
        """);
    try (Launch test = Launch.drowse(folder, "test", "--trace=run.jsonl", "who.sh")) {
      assertThat(test.exitCode()).as(test.out() + test.err()).isZero();
    }

    List<String> lines = Files.readAllLines(folder.resolve("run.jsonl"));
    assertThat(count(lines, "callers apst 0x1 nvme_configure_apst .* nvme_probe")).isEqualTo(2);
    assertThat(count(lines, "callers power-management .* nvme_suspend")).isEqualTo(2);
    assertThat(count(lines, "callers power-management 0x1 .* nvme_dev_ioctl")).isOne();
    assertThat(count(lines, "callers ")).isEqualTo(count(lines, "set-feature "));
  }

  private static long count(List<String> lines, String text) {
    return lines.stream().filter(line -> line.matches(".*\"text\":\"" + text + ".*")).count();
  }
}

package drowse.launcher.suite;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.vm.Launch;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What {@code --state} keeps, as a guest sees it. */
class StateAcrossRunsIT {
  private static final String READ_LOG = "nvme get-log /dev/nvme0 -i 0x25 -l 512 -b";

  @TempDir Path folder;

  @Test
  void aMeasurementIsTheSameByteForByteAfterARestart() throws Exception {
    Launch.guest();
    String measured =
        run(
            "nvme set-feature /dev/nvme0 -f 0x25 -V 0x10001 >&2 && drowse ctl advance 2min && "
                + READ_LOG);
    String restarted = run("drowse expect power-cycles is 2 && " + READ_LOG);

    assertThat((int) measured.charAt(8)).as("intervals").isEqualTo(60);
    assertThat(restarted).hasSize(512).isEqualTo(measured);
  }

  private String run(String script) throws Exception {
    try (Launch run =
        Launch.drowse(folder, "run", "--state=drive.state", "--", "sh", "-c", script)) {
      assertThat(run.exitCode()).as("%s", run.err()).isZero();
      return run.out();
    }
  }
}

package drowse.launcher.explore;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.vm.Launch;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code drowse explore} in a real guest. */
class ExploreIT {
  @TempDir Path folder;

  @Test
  void aShortExplorationOfTheStockKernelFindsNothing() throws Exception {
    Launch.guest();
    try (Launch explore = Launch.drowse(folder, "explore", "--seed=32", "--steps=4", "--jobs=1")) {
      assertThat(explore.exitCode()).as(explore.out() + explore.err()).isZero();
      assertThat(explore.out())
          .containsPattern("Totals: boots 1, steps 4 .*, [1-4] of \\d+ pairs, new 0, known 0");
    }
    assertThat(folder.resolve("drowse-results")).doesNotExist();
  }

  /** With no time for a shutdown, the kernel does not wait for the drive. */
  @Test
  void aFindingIsAScenarioThatFails() throws Exception {
    Launch.guest();
    Files.writeString(
        folder.resolve("slow.toml"),
        "format = 1\nextends = \"laptop\"\n[timing]\nshutdown = \"990 ms\"\n");
    String hasty = "--append=nvme_core.shutdown_timeout=0";
    try (Launch explore =
        Launch.drowse(
            folder,
            "explore",
            "--seed=24",
            "--steps=1",
            "--shrink-for=0",
            "--profile=slow.toml",
            hasty)) {
      assertThat(explore.exitCode()).as(explore.out() + explore.err()).isOne();
    }
    Path found = folder.resolve("drowse-results/explore-host-rule-shutdown-interrupted");
    assertThat(found.resolve("report.html")).isNotEmptyFile();
    try (Launch test =
        Launch.drowse(folder, "test", hasty, found.resolve("scenario.sh").toString())) {
      assertThat(test.exitCode()).as(test.out() + test.err()).isOne();
      assertThat(test.out()).contains("not ok 1 scenario # host rule shutdown-interrupted");
    }
  }
}

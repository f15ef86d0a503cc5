package drowse.launcher.explore;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.vm.Launch;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code drowse explore} in a real guest. */
class ExploreIT {
  @TempDir Path folder;

  @Test
  void aShortExplorationOfTheStockKernelFindsNothing() throws Exception {
    Launch.guest();
    try (Launch explore = Launch.drowse(folder, "explore", "--seed=1", "--steps=4", "--jobs=1")) {
      assertThat(explore.exitCode()).as(explore.out() + explore.err()).isZero();
      assertThat(explore.out())
          .containsPattern("Totals: boots 1, steps 4 .*, [1-4] of \\d+ pairs, new 0, known 0");
    }
    assertThat(folder.resolve("drowse-results")).doesNotExist();
  }

  /** To the judge, a drive that ignores its APST table after a reset is a kernel that forgot it. */
  @Test
  void aFindingIsAScenarioThatFails() throws Exception {
    Launch.guest();
    String fault = "--fault=on=io:0x01,times=1,do=ignore-feature:0x0c,until=never";
    try (Launch explore =
        Launch.drowse(folder, "explore", "--seed=1", "--steps=4", "--shrink-for=0", fault)) {
      assertThat(explore.exitCode()).as(explore.out() + explore.err()).isOne();
    }
    Path found = folder.resolve("drowse-results/explore-idle-drive-is-not-as-before");
    assertThat(found.resolve("report.html")).isNotEmptyFile();
    try (Launch test =
        Launch.drowse(folder, "test", fault, found.resolve("scenario.sh").toString())) {
      assertThat(test.exitCode()).as(test.out() + test.err()).isOne();
      assertThat(test.out()).contains("not ok 1 scenario # the idle drive is not as before");
    }
  }
}

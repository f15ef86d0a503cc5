package drowse.launcher.suite;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.vm.Launch;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The built-in suite passes on both of Debian's kernels, and fails when it should. */
class SuiteIT {
  private static final Duration WHOLE_SUITE = Duration.ofMinutes(25);
  private static final String JOBS =
      "--jobs=" + Math.min(4, Runtime.getRuntime().availableProcessors());

  /** Outlives the test, so that a failure can be looked into. */
  private static final Path RESULTS =
      Path.of(System.getProperty("drowse.root"), "launcher/target/drowse-results");

  @TempDir Path folder;

  @BeforeEach
  void fetchTheGuest() {
    Launch.guest();
  }

  @Test
  void everyScenarioPassesOnDebiansKernel() throws Exception {
    assertThat(test(0)).containsPattern("# Totals: pass:[2-9]\\d fail:0 skip:0 error:0");
  }

  @Test
  void theSuspendAndLinkScenariosPassOnTheBackportsKernel() throws Exception {
    assertThat(
            test(
                0,
                "--kernel=debian-backports",
                "suspend-*",
                "life-hibernate",
                "laptop-link-restored"))
        .containsPattern("# Totals: pass:[1-9]\\d* fail:0 skip:0 error:0");
  }

  @Test
  void turningApstOffFailsTheScenariosThatNeedItAndSaysSo() throws Exception {
    String out =
        test(
            1,
            "--append=nvme_core.default_ps_max_latency_us=0",
            "apst-idle-energy",
            "reset-from-deepest");

    assertThat(out.split("(?m)^not ok .*$"))
        .hasSize(3)
        .filteredOn(failure -> failure.contains("APST is off"))
        .hasSize(2);
    assertThat(out).contains("not ok 2 reset-from-deepest # found 0; expected power-state is 4");
  }

  @Test
  void turningAspmOffFailsTheScenariosThatNeedItAndSaysSo() throws Exception {
    String out =
        test(1, "--append=pcie_aspm=off", "suspend-s2idle-power-state", "suspend-host-memory");

    assertThat(out.split("(?m)^not ok .*$"))
        .hasSize(3)
        .filteredOn(failure -> failure.contains("does not manage ASPM"))
        .hasSize(2);
  }

  private String test(int exitCode, String... arguments) throws Exception {
    String[] command =
        Stream.concat(Stream.of("test", JOBS, "--results=" + RESULTS), Stream.of(arguments))
            .toArray(String[]::new);
    try (Launch test = Launch.drowse(folder, command)) {
      assertThat(test.process.waitFor(WHOLE_SUITE)).as("ends; it said: %s", test.out()).isTrue();
      assertThat(test.exitCode()).as("%s%s", test.out(), test.err()).isEqualTo(exitCode);
      return test.out();
    }
  }
}

package drowse.launcher.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import drowse.launcher.workload.Workload;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayArithmeticTest {
  /** The laptop drive reads 32 KiB in 20 us and 32768 / 3200 us. */
  private static final long READ = 30_240;

  private static final long MS = 1_000_000;

  @TempDir Path folder;

  @Test
  void aReadEachSecondCostsWhatTheProfileSays() throws IOException {
    Run run =
        Replays.replay(Replays.caseOf(""), 100, Replays.periodic(folder, 100, 1_000_000))
            .runs()
            .getFirst();

    // Each period: 100 ms idle and 2 ms into PS3 at PS0's draw; 1.2 ms out of it; then the read.
    long wake = 1_200_000;
    long idle = 100 * (100 * MS + 2 * MS + wake);
    long active = 100 * READ;
    long asleep = 100_000 * MS + wake + READ - idle - active;
    assertThat(run.states())
        .containsEntry("PS0", idle + active)
        .containsEntry("PS3", asleep)
        .containsEntry("PS4", 0L);
    assertThat(run.microjoules())
        .isCloseTo((idle * 600 + active * 5800 + asleep * 40) / MS, within(2L));
    assertThat(run.wakes()).isEqualTo(100);
    assertThat(run.latency().nanos()).isEqualTo(100 * wake);
    assertThat(run.latency().p99Nanos()).isEqualTo(wake);
    assertThat(run.assumedMicrojoules()).isZero();
  }

  @Test
  void theLinkAddsItsOwnWakeAndItsAssumedDraw() throws IOException {
    Workload workload = Replays.periodic(folder, 10, 5_000_000);
    Run deep = Replays.replay(Replays.caseOf("--platform laptop"), 100, workload).runs().getFirst();
    Run awake =
        Replays.replay(Replays.caseOf("--platform laptop,aspm=off"), 100, workload)
            .runs()
            .getFirst();

    assertThat(deep.latency().worstNanos()).isEqualTo(12 * MS + 148_000);
    assertThat(awake.latency().worstNanos()).isEqualTo(12 * MS);
    long asleep = awake.nanos() - awake.states().get("PS0");
    assertThat(awake.guesses()).containsOnlyKeys("link.l0-draw");
    assertThat(awake.assumedMicrojoules()).isCloseTo(asleep * 400 / MS, within(2L));
    assertThat(deep.linkStates().get("L1.2")).isGreaterThan(deep.nanos() * 9 / 10);
  }

  @Test
  void aSyntheticWorkloadGivesTheSameAnswerEachTime() throws IOException {
    assertThat(CompareJson.render(Replays.sweep(folder, "--platform laptop", 25, 500)))
        .isEqualTo(CompareJson.render(Replays.sweep(folder, "--platform laptop", 25, 500)));
  }
}

package drowse.launcher.vm;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.qemu.Qmp;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StopwatchTest {
  @ParameterizedTest
  @CsvSource({"0, false", "1, true"})
  void timeSpentWaitingForAProcessorDoesNotCount(int hoursEachLook, boolean finishes) {
    CompletableFuture<Void> job = new CompletableFuture<>();
    AtomicInteger looks = new AtomicInteger();
    Stopwatch stopwatch =
        new Stopwatch(
            new Qmp(null),
            new Endings(),
            () -> {
              if (looks.incrementAndGet() == 20) {
                job.complete(null);
              }
              return Duration.ofHours((long) hoursEachLook * looks.get());
            });
    assertThat(stopwatch.finishes(job, Duration.ofMillis(1))).isEqualTo(finishes);
  }
}

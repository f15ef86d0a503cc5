package drowse.launcher.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunQueueTest {
  @TempDir Path process;

  @Test
  void givesTheLongestWaitOfAnyThreadThatStillHasACount() throws IOException {
    assertThat(RunQueue.waited(process)).isZero();
    Files.createDirectories(process.resolve("task/ended"));
    for (String counts : List.of("900 20 4\n", "5 70 999\n", "")) {
      Path thread = Files.createTempDirectory(process.resolve("task"), "");
      Files.writeString(thread.resolve("schedstat"), counts);
    }
    assertThat(RunQueue.waited(process)).isEqualTo(Duration.ofNanos(70));
  }
}

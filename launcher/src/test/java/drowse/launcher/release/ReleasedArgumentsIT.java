package drowse.launcher.release;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.vm.Launch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The machine that {@code --dry-run} shows has all that the first release gave it. */
class ReleasedArgumentsIT {
  @Test
  void dryRunKeepsEveryArgument(@TempDir Path folder) throws IOException, InterruptedException {
    Launch.guest();
    try (Launch run = Launch.drowse(folder, "run", "--dry-run", "--", "true")) {
      assertThat(run.exitCode()).isZero();

      List<Set<String>> now = options(run.out());
      for (Set<String> old : options(Released.text("dry-run.txt"))) {
        assertThat(now).as("an option with %s", old).anyMatch(option -> option.containsAll(old));
      }
    }
  }

  /**
   * Each option as its name and the parts of its value, without what depends on the host, or the
   * count of the guest's own lines.
   */
  private static List<Set<String>> options(String command) {
    String portable = command.strip().replaceAll(" -(accel|cpu) \\S+|,max_ports=\\d+", "");
    return Stream.of(portable.replaceAll("/[^\\s,\"']+", "PATH").split(" (?=-)"))
        .map(option -> Set.copyOf(List.of(option.split("[\\s,'{}]+"))))
        .toList();
  }
}

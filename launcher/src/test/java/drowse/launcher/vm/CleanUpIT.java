package drowse.launcher.vm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** However a run ends, its processes and its folder go. None of these waits for a whole boot. */
class CleanUpIT {
  @TempDir Path folder;

  @BeforeAll
  static void fetch() {
    Launch.guest();
  }

  @ParameterizedTest
  @CsvSource({
    "drowse, TERM, 143, interrupted",
    "drowse, KILL, 137, ''",
    "qemu, KILL, 125, QEMU was killed by signal 9"
  })
  void afterASignal(String victim, String signal, int exitCode, String message) throws Exception {
    // With --verbose the console would show anyway, so QEMU's own copy tells when it has begun.
    Path console = folder.resolve("console");
    try (Launch run =
        start(
            "run",
            "--append=earlyprintk=serial",
            "--qemu-arg=-set",
            "--qemu-arg=chardev.console.logfile=" + console,
            "sleep",
            "1000")) {
      Launch.await(() -> !run.process.isAlive() || console.toFile().length() > 100);
      List<ProcessHandle> children = run.process.descendants().toList();
      ProcessHandle qemu =
          children.stream()
              .filter(child -> child.info().commandLine().orElse("").contains("qemu-system"))
              .findFirst()
              .orElseThrow();
      long pid = victim.equals("qemu") ? qemu.pid() : run.process.pid();
      new ProcessBuilder("sh", "-c", "kill -" + signal + " " + pid).start().waitFor();

      assertThat(run.exitCode()).isEqualTo(exitCode);
      if (!message.isEmpty()) {
        assertThat(run.err()).contains("the guest's console ended with:", "drowse: " + message);
      }
      Launch.await(() -> children.stream().noneMatch(CleanUpIT::runs));
      assertThat(children).noneMatch(CleanUpIT::runs);
      assertThat(folder.resolve("t")).isEmptyDirectory();
    }
  }

  @Test
  void afterATimeout() throws Exception {
    try (Launch run = start("run", "--timeout=500ms", "sleep", "1000")) {
      assertThat(run.exitCode()).isEqualTo(124);
      assertThat(run.err()).contains("timed out after 500 ms");
      assertThat(folder.resolve("t")).isEmptyDirectory();
    }
  }

  @Test
  void afterQemuRefusesAnArgument() throws Exception {
    try (Launch run = start("run", "--qemu-arg", "-verybad", "true")) {
      assertThat(run.exitCode()).isEqualTo(125);
      assertThat(run.err()).contains("-verybad: invalid option");
      assertThat(folder.resolve("t")).isEmptyDirectory();
    }
  }

  private Launch start(String... arguments) throws IOException {
    Path temporary = Files.createDirectory(folder.resolve("t"));
    return Launch.drowse(folder, Map.of("TMPDIR", temporary.toString()), arguments);
  }

  /** In a container nobody may reap an orphan; a zombie has no command. */
  private static boolean runs(ProcessHandle process) {
    return process.isAlive() && process.info().command().isPresent();
  }
}

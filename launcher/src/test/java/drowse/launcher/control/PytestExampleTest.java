package drowse.launcher.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import drowse.launcher.cli.Main;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's example, which also pins the control protocol with none of our code. */
class PytestExampleTest {
  private static final int NOT_FOUND = 127;

  @Test
  void passes(@TempDir Path folder) throws Exception {
    Path drowse =
        Files.writeString(
            folder.resolve("drowse"),
            "#!/bin/sh\nexec \"$JAVA\" --enable-native-access=ALL-UNNAMED %s \"$@\"\n"
                .formatted(Main.class.getName()));
    Files.setPosixFilePermissions(drowse, PosixFilePermissions.fromString("rwx------"));
    Files.copy(
        Path.of(System.getProperty("drowse.root"), "docs/examples/test_power_log.py"),
        folder.resolve("test_power_log.py"));
    ProcessBuilder builder = new ProcessBuilder("sh", "-c", "exec pytest -q");
    builder.environment().put("DROWSE", drowse.toString());
    builder.environment().put("JAVA", System.getProperty("java.home") + "/bin/java");
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    Path log = folder.resolve("log");
    Process pytest =
        builder
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(pytest.waitFor(Duration.ofMinutes(3))).as("pytest ends").isTrue();
      assumeTrue(
          pytest.exitValue() != NOT_FOUND || System.getenv("CI") != null,
          "pytest is not installed");
      assertThat(log).content().contains("1 passed");
    } finally {
      pytest.descendants().forEach(ProcessHandle::destroyForcibly);
      pytest.destroyForcibly();
    }
  }
}

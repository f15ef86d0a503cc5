package drowse.launcher.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A short seeded run of Jazzer on each target; scripts/fuzz makes it a long one. */
class FuzzIT {
  private static final int QUICK_RUNS = 1500;
  private static final Integer SECONDS = Integer.getInteger("drowse.fuzz.seconds");

  static Stream<String> targets() {
    String only = System.getProperty("drowse.fuzz.target", "");
    return only.isEmpty() ? Fuzzer.TARGETS.keySet().stream() : Stream.of(only);
  }

  @ParameterizedTest
  @MethodSource("targets")
  void findsNothing(String target, @TempDir Path scratch) throws Exception {
    assertThat(Fuzzer.TARGETS).containsKey(target);
    Path kept = Files.createDirectories(Path.of("target", "fuzz", target).toAbsolutePath());
    Path log = kept.resolve("log");
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-XX:+EnableDynamicAgentLoading",
                "--enable-native-access=ALL-UNNAMED",
                "-cp",
                System.getProperty("java.class.path"),
                Fuzzer.class.getName(),
                target));
    command.addAll(
        SECONDS == null
            ? List.of(scratch.toString(), "-seed=1", "-runs=" + QUICK_RUNS)
            : List.of(kept.toString(), "-max_total_time=" + SECONDS));
    command.add("-artifact_prefix=" + kept + "/");
    Process jazzer =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    int exitCode;
    try {
      exitCode = jazzer.waitFor();
    } finally {
      jazzer.destroyForcibly();
    }
    List<String> lines = Files.readAllLines(log, StandardCharsets.ISO_8859_1);
    String end = String.join("\n", lines.subList(Math.max(0, lines.size() - 60), lines.size()));
    assertThat(exitCode).as("%s ends with:%n%s", log, end).isZero();
    assertThat(end).containsPattern("DONE +cov: \\d{3,}");
    lines.stream()
        .filter(line -> line.contains("DONE"))
        .forEach(line -> System.out.println("fuzz " + target + ": " + line));
  }
}

package drowse.launcher.drive;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.cli.Main;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;

/** {@code drowse serve} in a process of its own. */
final class ServeProcess implements AutoCloseable {
  /** The line on stdout; null if the server ended without listening. */
  final String qemuArguments;

  private final Process process;
  private final Queue<String> errors = new ConcurrentLinkedQueue<>();
  private final Thread errorReader;

  ServeProcess(Path folder, String... options) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                // A build that runs in the background passes on an ignored SIGINT.
                "env",
                "--default-signal=INT",
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--enable-native-access=ALL-UNNAMED",
                "-XX:+UseSerialGC",
                "-Xmx48m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:-UseDynamicNumberOfCompilerThreads",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "serve"));
    command.addAll(List.of(options));
    process = new ProcessBuilder(command).directory(folder.toFile()).start();
    BufferedReader err = process.errorReader(StandardCharsets.UTF_8);
    errorReader = Thread.ofPlatform().start(() -> err.lines().forEach(errors::add));
    qemuArguments = process.inputReader(StandardCharsets.UTF_8).readLine();
  }

  long pid() {
    return process.pid();
  }

  String errors() {
    return errors.stream().map(line -> line + "\n").collect(Collectors.joining());
  }

  /** Sends a signal, and returns the exit code. */
  int stop(String signal) throws IOException, InterruptedException {
    run("sh", "-c", "kill -s " + signal + " " + process.pid());
    return exitCode();
  }

  /** SIGKILL, from any thread and without waiting. */
  void kill() {
    process.toHandle().destroyForcibly();
  }

  int exitCode() throws InterruptedException {
    assertThat(process.waitFor(Duration.ofMinutes(2))).as("the server ended").isTrue();
    errorReader.join();
    return process.exitValue();
  }

  /** Makes writes beyond this offset of any file fail, as those to a full disk do. */
  void limitFiles(String bytes) throws IOException, InterruptedException {
    run("prlimit", "--pid", Long.toString(process.pid()), "--fsize=" + bytes + ":");
  }

  @Override
  public void close() {
    kill();
    process.onExit().join();
  }

  static String run(String... command) throws IOException, InterruptedException {
    Process tool = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(tool.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(tool.waitFor()).as(output).isZero();
    return output;
  }
}

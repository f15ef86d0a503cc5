package drowse.launcher.qemu;

import drowse.launcher.host.RunQueue;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A running QEMU, and what it has said. */
public final class QemuProcess implements AutoCloseable {
  private static final int MOST_MESSAGES = 20;

  /** What QEMU says of a drive that reads all ones: one without power, or one that a fault took. */
  private static final List<String> HARMLESS =
      List.of("Unable to power on device, stuck in D3", "invalid PCI interrupt pin 255");

  private final Process process;
  private final Workspace workspace;
  private final Path log;
  private final CompletableFuture<Process> exit;

  private QemuProcess(Process process, Workspace workspace, Path log) {
    this.process = process;
    this.workspace = workspace;
    this.log = log;
    this.exit = process.onExit();
  }

  public static QemuProcess start(List<String> command, Workspace workspace) throws IOException {
    Path log = workspace.folder().resolve("qemu.log");
    Process process =
        new ProcessBuilder(command)
            .redirectInput(Path.of("/dev/null").toFile())
            .redirectOutput(log.toFile())
            .redirectErrorStream(true)
            .start();
    try {
      workspace.watch(process);
    } catch (IOException e) {
      process.destroyForcibly();
      throw e;
    }
    return new QemuProcess(process, workspace, log);
  }

  public CompletableFuture<Process> exit() {
    return exit;
  }

  /** How long it has waited for one of the host's processors. */
  public Duration timeQueued() {
    return RunQueue.waited(Path.of("/proc", Long.toString(process.pid())));
  }

  /** QEMU exits with 0 on the signals that it handles, and only its log tells. */
  public boolean wasSignalled() {
    return exit.join().exitValue() > 128
        || messages().stream().anyMatch(line -> line.contains("terminating on signal"));
  }

  public String describeDeath() {
    int code = exit.join().exitValue();
    String how =
        code > 128
            ? "was killed by signal " + (code - 128)
            : code == 0 ? "was told to end" : "failed with exit code " + code;
    return Stream.concat(Stream.of("QEMU " + how), messages().stream())
        .collect(Collectors.joining("\n  "));
  }

  public List<String> messages() {
    try (Stream<String> lines = Files.lines(log, StandardCharsets.ISO_8859_1)) {
      return lines
          .filter(line -> HARMLESS.stream().noneMatch(line::endsWith))
          .limit(MOST_MESSAGES)
          .toList();
    } catch (IOException _) {
      return List.of();
    }
  }

  @Override
  public void close() throws IOException {
    // A --qemu wrapper may not have replaced itself with QEMU.
    if (process.isAlive()) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly();
    }
    exit.join();
    workspace.watch(null);
  }
}

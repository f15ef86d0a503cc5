package drowse.launcher.bench;

import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A server process that the benchmark starts, watches and ends. */
final class Child implements Server {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Process process;
  private final Path socket;
  private final Path log;
  private final Duration startUp;

  /** Starts the command and waits until the socket takes connections. */
  Child(List<String> command, Path socket, Path log) throws IOException, InterruptedException {
    this.socket = socket;
    this.log = log;
    if (isListening(socket)) {
      throw new IOException("a server is already listening on " + socket);
    }
    long start = System.nanoTime();
    process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    while (!isListening(socket)) {
      if (!process.isAlive() || System.nanoTime() - start > PATIENCE.toNanos()) {
        process.destroyForcibly();
        throw new IOException(command + " did not come to listen:\n" + Files.readString(log));
      }
      Thread.sleep(2);
    }
    startUp = Duration.ofNanos(System.nanoTime() - start);
  }

  /** Kills whatever this process has started and is still there. */
  static void killAll() {
    ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);
  }

  @Override
  public Path socket() {
    return socket;
  }

  Duration startUp() {
    return startUp;
  }

  /** The share of one core that the process uses over the coming period, in percent. */
  double cpuPercent(Duration period) throws InterruptedException {
    Duration before = process.info().totalCpuDuration().orElseThrow();
    Thread.sleep(period);
    Duration used = process.info().totalCpuDuration().orElseThrow().minus(before);
    return 100.0 * used.toNanos() / period.toNanos();
  }

  /** Resident bytes, without the memory that it shares with its client. */
  long residentBytes() throws IOException {
    return residentBytes(process);
  }

  static long residentBytes(Process process) throws IOException {
    return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
        .filter(line -> line.startsWith("RssAnon:") || line.startsWith("RssFile:"))
        .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
        .sum();
  }

  @Override
  public void setPaused(boolean paused) throws IOException {
    String kill = "kill -" + (paused ? "STOP " : "CONT ") + process.pid();
    if (new ProcessBuilder("sh", "-c", kill).start().onExit().join().exitValue() != 0) {
      throw new IOException("'" + kill + "' failed");
    }
  }

  private static boolean isListening(Path socket) {
    try (SocketChannel _ = SocketChannel.open(UnixDomainSocketAddress.of(socket))) {
      return true;
    } catch (IOException _) {
      return false;
    }
  }

  @Override
  public void close() throws IOException {
    if (!process.isAlive()) {
      throw new IOException("the server on " + socket + " died:\n" + Files.readString(log));
    }
    setPaused(false);
    process.destroy();
    process.onExit().completeOnTimeout(process, 10, TimeUnit.SECONDS).join();
    process.destroyForcibly();
  }
}

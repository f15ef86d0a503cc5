package drowse.launcher.host;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Finds and runs the host's programs. */
public final class Programs {
  private Programs() {}

  /** The program on the PATH, or in an sbin folder, which a user's PATH often lacks. */
  public static Optional<Path> find(String name) {
    String path = Objects.requireNonNullElse(System.getenv("PATH"), "/usr/bin:/bin");
    return Stream.of((path + ":/usr/sbin:/sbin").split(File.pathSeparator))
        .filter(folder -> !folder.isEmpty())
        .map(folder -> Path.of(folder, name).toAbsolutePath())
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }

  /** Runs a program to its end and returns what it printed. */
  public static List<String> lines(List<String> command) throws IOException {
    List<String> lines = new ArrayList<>();
    run(new ProcessBuilder(command), lines::add);
    return lines;
  }

  /** Runs a program to its end, passing on each line it prints; a failure has the last few. */
  public static void run(ProcessBuilder builder, Consumer<String> listener) throws IOException {
    builder.environment().put("LC_ALL", "C");
    Process process = builder.redirectErrorStream(true).start();
    Thread reaper = new Thread(process::destroy);
    Runtime.getRuntime().addShutdownHook(reaper);
    Deque<String> last = new ArrayDeque<>();
    try (var output = process.inputReader(StandardCharsets.UTF_8)) {
      process.getOutputStream().close();
      for (String line = output.readLine(); line != null; line = output.readLine()) {
        listener.accept(line);
        // Indented lines are details, such as apt's checksums, which would push out the cause.
        if (!line.startsWith(" ")) {
          last.add(line);
        }
        if (last.size() > 4) {
          last.remove();
        }
      }
      if (process.onExit().join().exitValue() != 0) {
        throw new IOException(builder.command().getFirst() + " failed: " + String.join("; ", last));
      }
    } finally {
      process.destroy();
      try {
        Runtime.getRuntime().removeShutdownHook(reaper);
      } catch (IllegalStateException _) {
        // The JVM is already on its way out.
      }
    }
  }
}

package drowse.launcher.vm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import drowse.launcher.CannotRunException;
import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** The packaged product in a process of its own, with its streams in files. */
public final class Launch implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(6);

  public final Process process;
  private final Path out;
  private final Path err;

  /** Fetches the guest. Where that cannot be done the test is skipped, but in CI it fails. */
  public static Guest guest(String... tools) {
    try {
      return Guest.prepare(GuestSettings.defaults().withTools(List.of(tools)), System.err::println);
    } catch (CannotRunException e) {
      assumeTrue(System.getenv("CI") != null, e.getMessage());
      throw e;
    }
  }

  /** Starts {@code drowse} in the folder; the file "in" there, if any, is its standard input. */
  public static Launch drowse(Path folder, Map<String, String> environment, String... arguments)
      throws IOException {
    return new Launch(folder, environment, command(arguments));
  }

  public static Launch drowse(Path folder, String... arguments) throws IOException {
    return drowse(folder, Map.of(), arguments);
  }

  static List<String> command(String... arguments) {
    String java = Path.of(System.getProperty("java.home"), "bin/java").toString();
    String jar =
        Path.of(System.getProperty("drowse.root"), "launcher/target/drowse.jar").toString();
    return Stream.concat(Stream.of(java, "-XX:+UseSerialGC", "-jar", jar), Stream.of(arguments))
        .toList();
  }

  Launch(Path folder, Map<String, String> environment, List<String> command) throws IOException {
    out = Files.createTempFile(folder, "out", "");
    err = Files.createTempFile(folder, "err", "");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().putAll(environment);
    if (Files.exists(folder.resolve("in"))) {
      builder.redirectInput(folder.resolve("in").toFile());
    }
    process = builder.start();
  }

  public int exitCode() throws InterruptedException {
    assertThat(process.waitFor(PATIENCE)).as("ends; it said: %s", err()).isTrue();
    return process.exitValue();
  }

  /** Waits until the process has printed this, on either stream. */
  public void awaitOutput(String text) throws InterruptedException {
    await(() -> !process.isAlive() || (out() + err()).contains(text));
    assertThat(out() + err()).contains(text);
  }

  public static void await(BooleanSupplier condition) throws InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!condition.getAsBoolean() && System.nanoTime() - deadline < 0) {
      Thread.sleep(50);
    }
  }

  /** Standard output, one character for each byte. */
  public String out() {
    return read(out);
  }

  public String err() {
    return read(err);
  }

  /** Nothing if the file is not there yet. */
  public static String read(Path file) {
    try {
      return Files.exists(file) ? Files.readString(file, StandardCharsets.ISO_8859_1) : "";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}

package drowse.launcher.bench;

import drowse.launcher.guest.HostQemu;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The line above the table that says where it was measured. */
final class Machine {
  private Machine() {}

  static String describe() throws IOException {
    String processor =
        Files.readAllLines(Path.of("/proc/cpuinfo")).stream()
            .filter(line -> line.startsWith("model name"))
            .map(line -> line.substring(line.indexOf(':') + 1).strip())
            .findFirst()
            .orElse(System.getProperty("os.arch"));
    return Table.format(
        "Measured on %d cores of %s, %s KVM, with Linux %s and Java %s. Load average at the start: %s.",
        Runtime.getRuntime().availableProcessors(),
        processor,
        HostQemu.kvmObstacle(System.getenv()).isEmpty() ? "with" : "without",
        System.getProperty("os.version").replaceAll("[^\\d.].*", ""),
        System.getProperty("java.version"),
        Files.readString(Path.of("/proc/loadavg")).replaceAll("(?s) .*", ""));
  }
}

package drowse.launcher.drive;

import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;

/** How much of the host's memory a disk may take: half, so that the guest and the host live on. */
final class MemoryCap {
  private static final long IF_UNKNOWN = 4L << 30;

  private MemoryCap() {}

  static long bytes() {
    long host =
        number("/proc/meminfo").stream()
            .map(kibibytes -> kibibytes << 10)
            .findAny()
            .orElse(2 * IF_UNKNOWN);
    // A container's limit, under cgroup v2 or v1.
    for (String limit :
        List.of("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")) {
      host = Math.min(host, number(limit).orElse(host));
    }
    return host / 2;
  }

  /** The number on a file's first line. */
  private static OptionalLong number(String file) {
    try (BufferedReader in = Files.newBufferedReader(Path.of(file))) {
      return OptionalLong.of(Long.parseLong(String.valueOf(in.readLine()).replaceAll("\\D", "")));
    } catch (IOException | NumberFormatException _) {
      return OptionalLong.empty();
    }
  }
}

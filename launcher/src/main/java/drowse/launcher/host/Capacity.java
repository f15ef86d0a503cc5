package drowse.launcher.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How much this machine, or the container on it, can run at once. */
public final class Capacity {
  /** QEMU's own needs, beside the guest's RAM. */
  private static final long OVERHEAD_MEBIBYTES = 256;

  private static final Pattern SIZE = Pattern.compile("\\A(?:MemTotal: +)?(\\d{1,18})( kB)?");

  private Capacity() {}

  /** How many such guests fit: each keeps its processors busy. */
  public static int guests(int cpus, long memoryMebibytes) {
    long byMemory = hostMebibytes() / (memoryMebibytes + OVERHEAD_MEBIBYTES);
    return Math.clamp(byMemory, 1, Math.max(1, Runtime.getRuntime().availableProcessors() / cpus));
  }

  private static long hostMebibytes() {
    long least = Long.MAX_VALUE;
    for (String file : List.of("/proc/meminfo", "/sys/fs/cgroup/memory.max")) {
      try {
        Matcher size = SIZE.matcher(Files.readString(Path.of(file)));
        if (size.find()) {
          least =
              Math.min(least, Long.parseLong(size.group(1)) >> (size.group(2) == null ? 20 : 10));
        }
      } catch (IOException _) {
        // No such limit is set.
      }
    }
    return least;
  }
}

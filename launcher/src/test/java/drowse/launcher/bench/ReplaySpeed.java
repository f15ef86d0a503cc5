package drowse.launcher.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** {@code drowse compare} on a recorded day, and on ten times as much. Its one boot is left out. */
final class ReplaySpeed {
  /** Bursts of 50 commands, every two seconds. */
  private static final long DAY_BURSTS = 43_200;

  private static final int BURST = 50;

  private record Cost(double seconds, long peakBytes) {}

  private ReplaySpeed() {}

  static void measure(Lab lab) throws IOException, InterruptedException {
    double boot = compare(lab, 1).seconds;
    Cost day = compare(lab, DAY_BURSTS);
    Cost ten = compare(lab, 10 * DAY_BURSTS);
    double rate = 10 * DAY_BURSTS * BURST / (ten.seconds - boot) / 1e6;
    lab.table()
        .row(
            "Replay of a day's iolog, 2.16 million commands",
            Table.format("%.1f s beyond the boot's %.1f s", day.seconds - boot, boot),
            "under 5 s",
            day.seconds - boot < 5);
    lab.table()
        .row(
            "Replay of ten such days",
            Table.format(
                "%.1f million commands a second; at most %.0f MB resident, and %.0f MB for one day",
                rate, ten.peakBytes / 1e6, day.peakBytes / 1e6),
            "at least 1 million; constant memory",
            rate >= 1 && MemorySoak.isFlat(day.peakBytes, ten.peakBytes));
  }

  private static Cost compare(Lab lab, long bursts) throws IOException, InterruptedException {
    Path log = lab.newFile("iolog");
    try (Writer out = Files.newBufferedWriter(log)) {
      out.write("fio version 3 iolog\n");
      for (long i = 0; i < bursts * BURST; i++) {
        out.write(
            (i / BURST * 2_000_000 + i % BURST * 300)
                + (i % 3 == 0 ? " /dev/nvme0n1 write " : " /dev/nvme0n1 read ")
                + i * 4096
                + " 16384\n");
      }
    }
    long start = System.nanoTime();
    Process process =
        new ProcessBuilder(
                lab.drowseCommand(
                    "compare",
                    "--case",
                    "--profile laptop --platform laptop",
                    "--workload",
                    log.toString()))
            .redirectErrorStream(true)
            .redirectOutput(lab.newFile("log").toFile())
            .start();
    long peak = 0;
    while (!process.waitFor(Duration.ofMillis(50))) {
      peak = Math.max(peak, residentBytes(process));
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    Files.delete(log);
    if (process.exitValue() != 0) {
      throw new IllegalStateException("drowse compare exited with " + process.exitValue());
    }
    return new Cost(seconds, peak);
  }

  private static long residentBytes(Process process) {
    try {
      return 4096
          * Long.parseLong(
              Files.readString(Path.of("/proc/" + process.pid() + "/statm")).split(" ", -1)[1]);
    } catch (IOException _) {
      // It has just ended.
      return 0;
    }
  }
}

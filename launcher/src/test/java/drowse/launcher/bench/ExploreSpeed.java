package drowse.launcher.bench;

import drowse.nvme.text.Units;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The pace of one emulated guest of {@code drowse explore}, and the JVM's memory meanwhile. */
final class ExploreSpeed {
  private static final Duration SAMPLE_PAUSE = Duration.ofSeconds(1);

  /** The line after each boot. Its clock starts with the first boot, after any download. */
  private static final Pattern PROGRESS =
      Pattern.compile("(?m)^\\[(\\d+):(\\d+)] boots (\\d+), steps (\\d+) ");

  private ExploreSpeed() {}

  static void measure(Lab lab, Duration length) throws IOException, InterruptedException {
    Path log = lab.newFile("log");
    // A fixed seed, so that runs do the same steps; no shrinking, which is not exploring time.
    ProcessBuilder builder =
        new ProcessBuilder(
                lab.drowse().toString(),
                "explore",
                "--jobs=1",
                "--seed=1",
                "--shrink-for=0",
                "--for=" + length.toMillis() + "ms",
                "--results=" + lab.newFile("results"))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().put("DROWSE_ACCEL", "tcg");
    Process explore = builder.start();
    List<Long> resident = watchMemory(explore);

    String output = Files.readString(log);
    List<MatchResult> boots = PROGRESS.matcher(output).results().toList();
    // A finding gives 1, and spoils nothing here.
    if (explore.exitValue() > 1 || boots.isEmpty() || resident.isEmpty()) {
      throw new IOException("drowse explore failed:\n" + output);
    }
    reportPace(lab.table(), boots.getLast());
    reportMemory(lab.table(), resident, length);
  }

  private static List<Long> watchMemory(Process process) throws IOException, InterruptedException {
    List<Long> resident = new ArrayList<>();
    while (!process.waitFor(SAMPLE_PAUSE)) {
      try {
        resident.add(Child.residentBytes(process));
      } catch (NoSuchFileException _) {
        // It has just ended.
      }
    }
    return resident;
  }

  private static void reportPace(Table table, MatchResult last) {
    long seconds = 60 * Long.parseLong(last.group(1)) + Long.parseLong(last.group(2));
    long steps = Long.parseLong(last.group(4));
    table.row(
        "Steps of `explore` in one guest, without KVM, boots included",
        Table.format(
            "%.2f a second (steps %d, boots %s, %d s)",
            (double) steps / seconds, steps, last.group(3), seconds),
        "at least 1",
        steps >= seconds);
  }

  private static void reportMemory(Table table, List<Long> resident, Duration length) {
    long early = MemorySoak.medianOfFifth(resident, 1);
    long late = MemorySoak.medianOfFifth(resident, 4);
    table.row(
        "Resident over " + Units.formatNanos(length.toNanos()) + " of `explore`, without QEMU",
        Table.format(
            "%.0f MB early, %.0f late, %.0f at most",
            early / 1e6, late / 1e6, Collections.max(resident) / 1e6),
        "flat",
        MemorySoak.isFlat(early, late));
  }
}

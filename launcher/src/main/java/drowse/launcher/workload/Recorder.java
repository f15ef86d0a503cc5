package drowse.launcher.workload;

import drowse.launcher.BadInputException;
import drowse.nvme.text.Units;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Takes what a format has read: picks the disk, keeps the time in order and holds the limits. */
final class Recorder {
  private static final long LONGEST_DAYS = 90;
  private static final long LONGEST_NANOS = Duration.ofDays(LONGEST_DAYS).toNanos();

  /** Lines from several processors, or written as commands complete, are a little out of order. */
  private static final long DISORDER_NANOS = 1_000_000_000;

  private static final int MOST_DISKS = 256;

  private final Workload.Sink sink;
  private final Set<String> chosen;
  private final Map<String, long[]> commandsByDisk = new TreeMap<>();
  private String lastDisk = "";
  private long[] lastCount = {0};
  private boolean lastIsChosen;
  private long now;
  private long origin = -1;
  private boolean lostEvents;

  Recorder(Workload.Sink sink, Collection<String> disks) {
    this.sink = sink;
    chosen = disks.stream().map(Recorder::canonical).collect(Collectors.toCollection(TreeSet::new));
  }

  /** The recording has come this far. Throws {@link IllegalArgumentException} with the cause. */
  void reach(long nanos) {
    if (nanos < now - DISORDER_NANOS) {
      throw new IllegalArgumentException(
          "the time goes back by %s; give each recording a file of its own"
              .formatted(Units.formatNanos(now - nanos)));
    }
    if (nanos > LONGEST_NANOS) {
      throw new IllegalArgumentException("a workload may last at most " + LONGEST_DAYS + " days");
    }
    now = Math.max(now, nanos);
  }

  void reachMicros(long micros) {
    reach(Math.min(micros, Long.MAX_VALUE / 1000) * 1000);
  }

  /** The same by a clock that began before the recording did. */
  void reachOnClock(long nanos) {
    origin = origin < 0 ? nanos : origin;
    reach(nanos - origin);
  }

  long now() {
    return now;
  }

  /** The disk of the last command, so that a reader need not make a string for each line. */
  String lastDisk() {
    return lastDisk;
  }

  void command(String disk, boolean writing, long bytes) {
    if (bytes > Integer.MAX_VALUE) {
      throw new IllegalArgumentException("a command must move less than 2 GiB");
    }
    if (!disk.equals(lastDisk)) {
      lastDisk = disk;
      lastIsChosen = chosen.isEmpty() || chosen.contains(disk);
      lastCount = commandsByDisk.computeIfAbsent(disk, _ -> new long[1]);
      if (commandsByDisk.size() > MOST_DISKS) {
        throw new IllegalArgumentException("a recording may have at most " + MOST_DISKS + " disks");
      }
    }
    lastCount[0]++;
    if (lastIsChosen) {
      sink.command(now, writing, (int) bytes);
    }
  }

  void noteLoss() {
    lostEvents = true;
  }

  boolean hasLostEvents() {
    return lostEvents;
  }

  boolean isEmpty() {
    return commandsByDisk.isEmpty();
  }

  /** Refuses a choice of disks that is needed and missing, or that names none in the recording. */
  void checkChoice(String file) {
    String disks =
        commandsByDisk.entrySet().stream()
            .map(
                each ->
                    "%s (%s commands)"
                        .formatted(each.getKey().replaceAll("\\p{C}", "?"), each.getValue()[0]))
            .collect(Collectors.joining(", "));
    if (chosen.isEmpty() && commandsByDisk.size() > 1) {
      throw new BadInputException(file + " has several disks; choose one with --disk: " + disks);
    }
    for (String disk : chosen) {
      if (!commandsByDisk.containsKey(disk)) {
        throw new BadInputException(
            "%s has no command for the disk %s; it has %s".formatted(file, disk, disks));
      }
    }
  }

  /** lsblk puts a colon between a disk's numbers, and the tracers a comma. */
  private static String canonical(String disk) {
    return disk.replaceFirst("^(\\d+):(\\d+)$", "$1,$2");
  }
}

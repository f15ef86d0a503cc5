package drowse.launcher.bench;

import drowse.nvme.text.Units;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Resident memory of a small and a huge drive, loaded by turns with every command traced. */
final class MemorySoak {
  private static final long WRITTEN = 64 << 20;
  private static final Duration TURN = Duration.ofMillis(250);
  private static final long GOAL = 150_000_000;

  private MemorySoak() {}

  /** The allowance is for the JIT compiler, whose code and scratch memory come and go. */
  static boolean isFlat(long earlyBytes, long lateBytes) {
    return lateBytes <= earlyBytes * 1.05;
  }

  static long medianOfFifth(List<Long> resident, int fifth) {
    Samples samples = new Samples();
    resident
        .subList(resident.size() * fifth / 5, Math.ceilDiv(resident.size() * (fifth + 1), 5))
        .forEach(samples::add);
    return (long) samples.median();
  }

  static void measure(Lab lab, Duration length) throws IOException, InterruptedException {
    try (Subject small = new Subject(lab, "256M");
        Subject huge = new Subject(lab, "4T")) {
      long start = System.nanoTime();
      while (System.nanoTime() - start < length.toNanos()) {
        small.takeTurn();
        huge.takeTurn();
      }
      small.report(lab.table(), length);
      huge.report(lab.table(), length);
    }
  }

  private static final class Subject implements AutoCloseable {
    private final String size;
    private final Child server;
    private final LoadGenerator host;
    private final List<Long> resident = new ArrayList<>();

    /** The trace is thrown away only because it would fill any disk. */
    Subject(Lab lab, String size) throws IOException, InterruptedException {
      this.size = size;
      server = lab.serve("--size", size, "--trace", "/dev/null", "--trace-io");
      host = new LoadGenerator(server.socket());
      Workload.fill(host, WRITTEN);
      host.startMeasurement();
    }

    void takeTurn() throws IOException {
      Workload.READ_32.run(host, host.capacity(), TURN);
      Workload.WRITE_32.run(host, WRITTEN, TURN);
      host.setPowerState(host.sleepStates().getLast().number());
      resident.add(server.residentBytes() - WRITTEN);
    }

    void report(Table table, Duration length) {
      long early = medianOfFifth(resident, 1);
      long late = medianOfFifth(resident, 4);
      long peak = Collections.max(resident);
      table.row(
          Table.format(
              "Resident over %s of traced load, `--size %s`",
              Units.formatNanos(length.toNanos()), size),
          Table.format(
              "%.0f MB early, %.0f late, %.0f at most", early / 1e6, late / 1e6, peak / 1e6),
          "at most 150 MB; flat",
          peak <= GOAL && isFlat(early, late));
    }

    @Override
    public void close() throws IOException {
      try (server) {
        host.close();
      }
    }
  }
}

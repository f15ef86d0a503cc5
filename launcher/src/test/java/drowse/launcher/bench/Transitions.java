package drowse.launcher.bench;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** How long the client waits for a sleep state to be entered, and for a read to wake the drive. */
final class Transitions {
  private static final int WARM_UP = 20;
  private static final int TRIALS = 200;

  /** A rest this long lets the server's polling slow down as far as it will. */
  private static final long REST_NANOS = 25_000_000;

  private Transitions() {}

  static void measure(Lab lab) throws IOException, InterruptedException {
    for (String doorbells : List.of("mapped", "trapped")) {
      try (Child server = lab.serve("--doorbells", doorbells);
          NvmeHost host = new NvmeHost(server.socket())) {
        for (NvmeHost.SleepState state : host.sleepStates()) {
          measure(lab.table(), host, state, doorbells);
        }
      }
    }
  }

  private static void measure(
      Table table, NvmeHost host, NvmeHost.SleepState state, String doorbells) {
    Samples entries = new Samples();
    Samples exits = new Samples();
    for (int trial = -WARM_UP; trial < TRIALS; trial++) {
      double entry = millisAfterRest(() -> host.setPowerState(state.number()));
      double exit = millisAfterRest(host::readFirstPage);
      if (trial >= 0) {
        entries.add(entry);
        exits.add(exit);
      }
    }
    String which = " PS" + state.number() + ", " + doorbells + " doorbells";
    report(table, "Entering" + which, entries, state.entryMicros() / 1e3);
    report(table, "Leaving" + which, exits, state.exitMicros() / 1e3);
  }

  /** The rest varies, so that commands do not fall in step with the server's polling. */
  private static double millisAfterRest(Runnable command) {
    LockSupport.parkNanos(REST_NANOS + (long) (Math.random() * 2e6));
    long start = System.nanoTime();
    command.run();
    return (System.nanoTime() - start) / 1e6;
  }

  private static void report(Table table, String measure, Samples millis, double advertised) {
    double latest = advertised + Math.max(0.1 * advertised, 0.3);
    table.row(
        measure,
        Table.format(
            "%.2f ms (least %.2f, 99th percentile %.2f)",
            millis.median(), millis.min(), millis.percentile(99)),
        Table.format("never under %.1f ms; median at most %.1f", advertised, latest),
        millis.min() >= advertised && millis.median() <= latest);
  }
}

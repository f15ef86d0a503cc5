package drowse.launcher.bench;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** How long the client waits for a sleep state to be entered, and for a read to wake the drive. */
final class Transitions {
  private static final int WARM_UP = 20;
  private static final int CLIENT_WARM_UP = 30_000;
  private static final int TRIALS = 200;

  /** Mapped doorbells are polled more slowly after a rest this long, and again after the next. */
  private static final long REST_NANOS = 25_000_000;

  private static final long LONG_REST_NANOS = 3_100_000_000L;
  private static final int LONG_TRIALS = 15;

  private Transitions() {}

  static void measure(Lab lab) throws IOException, InterruptedException {
    for (String doorbells : List.of("mapped", "trapped")) {
      warmUpTheClient(lab, doorbells);
      try (Child server = lab.serve("--doorbells", doorbells);
          LoadGenerator host = new LoadGenerator(server.socket())) {
        for (LoadGenerator.SleepState state : host.sleepStates()) {
          measure(lab.table(), host, state, doorbells);
        }
        measureAfterLongRest(lab.table(), host, host.sleepStates().getFirst(), doorbells);
      }
    }
  }

  /** On a server of its own, so that the one measured is as cold as a guest finds it. */
  private static void warmUpTheClient(Lab lab, String doorbells)
      throws IOException, InterruptedException {
    try (Child server = lab.serve("--doorbells", doorbells);
        LoadGenerator host = new LoadGenerator(server.socket())) {
      for (int i = 0; i < CLIENT_WARM_UP; i++) {
        host.setPowerState(0);
        host.readFirstPage();
      }
    }
  }

  private static void measure(
      Table table, LoadGenerator host, LoadGenerator.SleepState state, String doorbells) {
    Samples entries = new Samples();
    Samples exits = new Samples();
    for (int trial = -WARM_UP; trial < TRIALS; trial++) {
      double entry = millisAfterRest(REST_NANOS, () -> host.setPowerState(state.number()));
      double exit = millisAfterRest(REST_NANOS, host::readFirstPage);
      if (trial >= 0) {
        entries.add(entry);
        exits.add(exit);
      }
    }
    String which = " PS" + state.number() + ", " + doorbells + " doorbells";
    report(table, "Entering" + which, entries, state.entryMicros() / 1e3);
    report(table, "Leaving" + which, exits, state.exitMicros() / 1e3);
  }

  private static void measureAfterLongRest(
      Table table, LoadGenerator host, LoadGenerator.SleepState state, String doorbells) {
    Samples exits = new Samples();
    for (int trial = 0; trial < LONG_TRIALS; trial++) {
      host.setPowerState(state.number());
      exits.add(millisAfterRest(LONG_REST_NANOS, host::readFirstPage));
    }
    String measure =
        "Leaving PS%d after 3 s in it, %s doorbells".formatted(state.number(), doorbells);
    report(table, measure, exits, state.exitMicros() / 1e3);
  }

  /** The rest varies, so that commands do not fall in step with the server's polling. */
  private static double millisAfterRest(long restNanos, Runnable command) {
    LockSupport.parkNanos(restNanos + (long) (Math.random() * 2e6));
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

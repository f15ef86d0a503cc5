package drowse.launcher.bench;

import drowse.launcher.ExitCode;
import drowse.launcher.control.ControlClient;
import drowse.launcher.control.Reply;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A power measurement over simulated idle days, made with {@code drowse ctl advance}. */
final class IdleDays {
  private static final int DAYS = 30;
  private static final int MONTHS = 12;

  private IdleDays() {}

  static void measure(Lab lab) throws IOException, InterruptedException {
    Path control = lab.newFile("control");
    try (Child server = lab.serve("--control", control.toString());
        LoadGenerator host = new LoadGenerator(server.socket())) {
      host.startMeasurement();
      long start = System.nanoTime();
      advance(control);
      double seconds = (System.nanoTime() - start) / 1e9;
      long first = server.residentBytes();
      for (int month = 1; month < MONTHS; month++) {
        advance(control);
      }
      long last = server.residentBytes();
      long intervals = Long.parseLong(send(control, "get", "measurement-count"));
      if (intervals < Duration.ofDays(MONTHS * DAYS).toSeconds()) {
        throw new IllegalStateException("the drive measured only " + intervals + " seconds");
      }
      lab.table()
          .row(
              "Measuring 30 simulated idle days",
              Table.format(
                  "%.2f s; %.0f MB resident, and %.0f MB after %d days",
                  seconds, first / 1e6, last / 1e6, MONTHS * DAYS),
              "under 1 s; constant memory",
              seconds < 1 && MemorySoak.isFlat(first, last));
    }
  }

  private static void advance(Path control) {
    send(control, "advance", DAYS + "d");
  }

  private static String send(Path control, String... words) {
    Reply reply = ControlClient.send(control, List.of(words));
    if (reply.exitCode() != ExitCode.OK) {
      throw new IllegalStateException(reply.err());
    }
    return reply.out().strip();
  }
}

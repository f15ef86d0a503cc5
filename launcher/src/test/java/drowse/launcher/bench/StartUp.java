package drowse.launcher.bench;

import java.io.IOException;

/** From starting {@code drowse serve} until its socket takes a connection. */
final class StartUp {
  private StartUp() {}

  static void measure(Lab lab) throws IOException, InterruptedException {
    Samples seconds = new Samples();
    for (int round = 0; round < 2 * lab.rounds(); round++) {
      try (Child server = lab.serve()) {
        seconds.add(server.startUp().toNanos() / 1e9);
      }
    }
    lab.table()
        .row(
            "`serve`, start to listening",
            seconds.describe("%.2f", "s"),
            "at most 0.5 s",
            seconds.median() <= 0.5);
  }
}

package drowse.launcher.bench;

import drowse.launcher.ExitCode;
import drowse.launcher.control.ControlClient;
import drowse.launcher.control.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** How long a request over the control socket takes, from connecting to the whole reply. */
final class ControlDelay {
  private static final int REQUESTS = 500;

  private ControlDelay() {}

  static void measure(Lab lab) throws IOException, InterruptedException {
    Path control = lab.newFile("control");
    Samples millis = new Samples();
    try (Child _ = lab.serve("--control", control.toString())) {
      // The control socket listens a moment after the drive's.
      for (int tries = 0; tries < 500 && !Files.exists(control); tries++) {
        Thread.sleep(10);
      }
      for (int i = 0; i < REQUESTS; i++) {
        long start = System.nanoTime();
        Reply reply = ControlClient.send(control, List.of("get", "power"));
        millis.add((System.nanoTime() - start) / 1e6);
        if (reply.exitCode() != ExitCode.OK) {
          throw new IllegalStateException(reply.err());
        }
      }
    }
    lab.table()
        .row(
            "A control request",
            Table.format("%.2f ms (99th percentile %.2f)", millis.median(), millis.percentile(99)),
            "median under 5 ms",
            millis.median() < 5);
  }
}

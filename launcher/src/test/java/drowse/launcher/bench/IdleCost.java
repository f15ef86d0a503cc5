package drowse.launcher.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;

/**
 * Processor time with a client attached and queues live. APST is off, so the drive stays in PS0.
 */
final class IdleCost {
  /** Lets the JIT compiler finish with the idle loop. */
  private static final Duration SETTLE = Duration.ofSeconds(10);

  private static final Duration PERIOD = Duration.ofSeconds(10);

  private IdleCost() {}

  static void measure(Lab lab) throws IOException, InterruptedException {
    String peerCost = "";
    Optional<Lab.Peer> peer = lab.peer().filter(other -> other.command() != null);
    if (peer.isPresent()) {
      try (Child server = (Child) lab.start(peer.orElseThrow())) {
        peerCost = Table.format("%s: %.1f %%", peer.orElseThrow().name(), percent(server));
      }
    }
    measure(lab, "mapped", peerCost, 3);
    measure(lab, "trapped", "", 1);
  }

  private static void measure(Lab lab, String doorbells, String peerCost, int goal)
      throws IOException, InterruptedException {
    try (Child server = lab.serve("--doorbells", doorbells)) {
      double percent = percent(server);
      lab.table()
          .row(
              "Attached and idle, " + doorbells + " doorbells",
              Table.format("%.1f %% of a core", percent),
              peerCost,
              "",
              "at most " + goal + " %",
              Table.verdict(percent <= goal));
    }
  }

  private static double percent(Child server) throws IOException, InterruptedException {
    try (NvmeHost host = new NvmeHost(server.socket())) {
      host.readFirstPage();
      Thread.sleep(SETTLE);
      return server.cpuPercent(PERIOD);
    }
  }
}

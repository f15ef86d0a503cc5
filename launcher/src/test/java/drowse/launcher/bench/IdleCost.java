package drowse.launcher.bench;

import java.io.IOException;
import java.time.Duration;

/** Processor time with a client attached and its queues live, awake and in each sleep state. */
final class IdleCost {
  private static final Duration SETTLE = Duration.ofSeconds(4);
  private static final Duration PERIOD = Duration.ofSeconds(4);
  private static final int MAPPED_GOAL = 3;
  private static final int TRAPPED_GOAL = 1;

  private IdleCost() {}

  static void measure(Lab lab) throws IOException, InterruptedException {
    String peerCost = peerCost(lab);
    try (Child server = lab.serve("--doorbells", "mapped");
        LoadGenerator host = new LoadGenerator(server.socket())) {
      host.readFirstPage();
      report(lab, "PS0, mapped", percent(lab, server), peerCost, MAPPED_GOAL);
      for (LoadGenerator.SleepState state : host.sleepStates()) {
        host.setPowerState(state.number());
        report(lab, "PS" + state.number() + ", mapped", percent(lab, server), "", MAPPED_GOAL);
      }
    }
    try (Child server = lab.serve("--doorbells", "trapped");
        LoadGenerator host = new LoadGenerator(server.socket())) {
      host.readFirstPage();
      report(lab, "PS0, trapped", percent(lab, server), "", TRAPPED_GOAL);
    }
  }

  private static String peerCost(Lab lab) throws IOException, InterruptedException {
    Lab.Peer peer = lab.peer().orElse(null);
    if (peer == null) {
      return "";
    }
    try (Server server = lab.start(peer);
        LoadGenerator host = new LoadGenerator(server.socket())) {
      host.readFirstPage();
      return server instanceof Child child
          ? Table.format("%s: %.0f %%", peer.name(), child.cpuPercent(PERIOD))
          : "";
    }
  }

  private static Samples percent(Lab lab, Child server) throws InterruptedException {
    Thread.sleep(SETTLE);
    Samples percent = new Samples();
    for (int round = 0; round < lab.rounds(); round++) {
      percent.add(server.cpuPercent(PERIOD));
    }
    return percent;
  }

  private static void report(Lab lab, String how, Samples percent, String peerCost, int goal) {
    lab.table()
        .row(
            "Attached and idle in " + how + " doorbells",
            percent.describe("%.1f", "% of a core"),
            peerCost,
            "",
            "at most " + goal + " %",
            Table.verdict(percent.median() <= goal));
  }
}

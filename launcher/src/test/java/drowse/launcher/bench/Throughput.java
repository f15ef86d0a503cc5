package drowse.launcher.bench;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Commands a second with no VM, for Drowse and the peer by turns. */
final class Throughput {
  private static final long SPAN = 256 << 20;
  private static final Duration WARM_UP = Duration.ofSeconds(1);

  /** A shared machine's speed drifts within seconds, so the turns are short and many. */
  private static final Duration TURN = Duration.ofMillis(200);

  private static final int TURNS_PER_ROUND = 10;
  private static final List<Workload> WORKLOADS =
      Stream.concat(Workload.SMALL.stream(), Stream.of(Workload.LARGE_READ)).toList();

  private Throughput() {}

  static void measure(Lab lab) throws IOException, InterruptedException {
    try (Contender drowse = new Contender(lab.serve("--size", Long.toString(SPAN >> 20) + "M"))) {
      if (lab.peer().isPresent()) {
        compare(lab, drowse, lab.peer().orElseThrow());
        return;
      }
      for (Workload workload : WORKLOADS) {
        Samples speeds = new Samples();
        for (int turn = 0; turn < lab.rounds() * TURNS_PER_ROUND; turn++) {
          speeds.add(drowse.takeTurn(workload));
        }
        lab.table()
            .row(workload.describe(), Table.describeSpeed(speeds), "no peer given", "", "", "");
      }
    }
  }

  private static void compare(Lab lab, Contender drowse, Lab.Peer peer)
      throws IOException, InterruptedException {
    String name = peer.name() + (peer.command() == null ? ", not paused" : "");
    try (Contender other = new Contender(lab.start(peer))) {
      for (Workload workload : WORKLOADS) {
        Samples ours = new Samples();
        Samples theirs = new Samples();
        for (int turn = 0; turn < lab.rounds() * TURNS_PER_ROUND; turn++) {
          ours.add(drowse.takeTurn(workload));
          theirs.add(other.takeTurn(workload));
        }
        double goal = workload.equals(Workload.LARGE_READ) ? 0.9 : 1.0;
        lab.table().compareSpeed(workload.describe(), ours, name, theirs, goal);
      }
    }
  }

  /** A filled and warmed drive. It is paused between turns, as a peer may spin when idle. */
  private static final class Contender implements AutoCloseable {
    private final Server server;
    private final LoadGenerator host;

    Contender(Server server) throws IOException, InterruptedException {
      this.server = server;
      host = new LoadGenerator(server.socket());
      if (host.capacity() < SPAN) {
        throw new IOException("the drive at " + server.socket() + " is smaller than 256 MiB");
      }
      Workload.fill(host, SPAN);
      WORKLOADS.forEach(workload -> workload.run(host, SPAN, WARM_UP));
      server.setPaused(true);
    }

    /** Returns thousands of commands a second. */
    double takeTurn(Workload workload) throws IOException {
      server.setPaused(false);
      double speed = workload.run(host, SPAN, TURN);
      server.setPaused(true);
      return speed / 1000;
    }

    @Override
    public void close() throws IOException {
      try (server) {
        host.close();
      }
    }
  }
}

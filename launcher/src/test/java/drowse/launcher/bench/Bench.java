package drowse.launcher.bench;

import drowse.launcher.ExitCode;
import drowse.nvme.text.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code scripts/bench} runs. */
@Command(
    name = "scripts/bench",
    description = "Measure Drowse, and print the table of docs/performance.md.",
    sortOptions = false)
public final class Bench implements Callable<Integer> {
  enum Part {
    speed,
    fio,
    idle,
    transitions,
    start,
    control,
    boot,
    laptop,
    days,
    replay,
    explore,
    memory
  }

  static final class PeerOptions {
    @Option(
        names = "--peer",
        paramLabel = "SOCKET",
        required = true,
        description = "Another vfio-user NVMe drive of 256 MiB or more. Its data is overwritten.")
    private Path socket;

    @Option(
        names = "--peer-command",
        paramLabel = "COMMAND",
        description = "Starts the peer, which is then paused whenever Drowse is measured.")
    private String command;

    @Option(names = "--peer-name", paramLabel = "NAME", description = "Its name in the table.")
    private String name = "peer";
  }

  @Parameters(paramLabel = "PART", description = "Any of ${COMPLETION-CANDIDATES}. Default: all.")
  private List<Part> parts = List.of(Part.values());

  @ArgGroup(exclusive = false)
  private PeerOptions peer;

  @Option(names = "--rounds", paramLabel = "N", description = "Rounds of each part. Default: 5.")
  private int rounds = 5;

  @Option(
      names = "--soak",
      paramLabel = "TIME",
      description = "For explore and memory. Default: 10min.")
  private Duration soak = Duration.ofMinutes(10);

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  public static void main(String[] arguments) {
    // A paused server would outlive Ctrl-C, and one that a failure left behind would too.
    Runtime.getRuntime().addShutdownHook(new Thread(Child::killAll));
    System.exit(
        new CommandLine(new Bench())
            .registerConverter(Duration.class, Units::duration)
            .setExecutionExceptionHandler(
                (failure, _, _) -> {
                  System.err.println("bench: " + failure);
                  return ExitCode.CANNOT_RUN;
                })
            .execute(arguments));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (rounds < 1 || soak.isZero()) {
      System.err.println("bench: --rounds and --soak must be above zero");
      return ExitCode.BAD_INPUT;
    }
    Path drowse = Path.of(System.getProperty("drowse.root"), "scripts", "drowse");
    Lab.Peer other = peer == null ? null : new Lab.Peer(peer.name, peer.socket, peer.command);
    System.out.println(Machine.describe() + "\n");
    try (Lab lab = new Lab(drowse, other, rounds)) {
      for (Part part : parts) {
        measure(part, lab);
      }
    }
    return ExitCode.OK;
  }

  private void measure(Part part, Lab lab) throws IOException, InterruptedException {
    switch (part) {
      case speed -> Throughput.measure(lab);
      case fio -> InGuest.measureFio(lab);
      case idle -> IdleCost.measure(lab);
      case transitions -> Transitions.measure(lab);
      case start -> StartUp.measure(lab);
      case control -> ControlDelay.measure(lab);
      case boot -> InGuest.measureBoot(lab);
      case laptop -> InGuest.measureLaptop(lab);
      case days -> IdleDays.measure(lab);
      case replay -> ReplaySpeed.measure(lab);
      case explore -> ExploreSpeed.measure(lab, soak);
      case memory -> MemorySoak.measure(lab, soak);
    }
  }
}

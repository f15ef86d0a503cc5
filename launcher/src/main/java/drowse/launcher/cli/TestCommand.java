package drowse.launcher.cli;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.ExitCode;
import drowse.launcher.drive.DriveOptions;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestOptions;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.host.Capacity;
import drowse.launcher.host.Interruption;
import drowse.launcher.qemu.Workspace;
import drowse.launcher.scenario.JunitReport;
import drowse.launcher.scenario.Ktap;
import drowse.launcher.scenario.Result;
import drowse.launcher.scenario.RunOptions;
import drowse.launcher.scenario.Runner;
import drowse.launcher.scenario.ScenarioFile;
import drowse.launcher.scenario.Shard;
import drowse.launcher.scenario.Suite;
import drowse.launcher.scenario.Trial;
import drowse.launcher.vm.AttachedBoard;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs scenarios, each in a fresh guest, and reports them in order. */
@Command(
    name = "test",
    description = "Run scripted boot tests: the built-in suite, or the scenarios given.",
    footer = {
      "",
      "Prints KTAP. Exits with 0 if all passed or were skipped, 1 if some failed, 2 if a scenario's"
          + " header is bad, and 125 if none failed but some could not be tested."
    })
final class TestCommand implements Callable<Integer> {
  private static final int MOST_REPEATS = 10_000;

  @Spec private CommandSpec spec;
  @Mixin private DriveOptions driveOptions;
  @Mixin private GuestOptions guestOptions;

  @Option(names = "--list", description = "Name and describe the scenarios, and run nothing.")
  private boolean list;

  @Option(names = "--junit", paramLabel = "FILE", description = "Also write JUnit XML.")
  private @Nullable Path junit;

  @Option(
      names = {"-j", "--jobs"},
      paramLabel = "N",
      description = "Guests at once. Default: one for each processor, as far as memory allows.")
  private @Nullable Integer jobs;

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "Run each scenario N times, and give its failure rate.")
  private int repeat = 1;

  @Option(names = "--shard", paramLabel = "I/N", description = "Run only part I of N, from 1.")
  private String shard = "1/1";

  @Option(
      names = "--results",
      paramLabel = "DIR",
      description = "Where failures leave their logs, trace and report. Default: drowse-results.")
  private Path results = Path.of("drowse-results");

  @Parameters(
      paramLabel = "NAME|FILE|DIR",
      description = "A built-in scenario (* matches anything), a file, or a folder of *.sh files.")
  private List<String> arguments = new ArrayList<>();

  private boolean junitLost;

  @Override
  public Integer call() {
    if (repeat < 1 || repeat > MOST_REPEATS) {
      throw new BadInputException("--repeat must be from 1 to " + MOST_REPEATS);
    }
    GuestSettings common = guestOptions.settings();
    DriveSettings drive = driveOptions.settings();
    Runner runner =
        new Runner(
            RunOptions.givenTo(spec),
            results,
            argument -> RepeatCommand.of(spec, argument),
            RunCommand::say);
    try (Workspace builtIn = Workspace.create()) {
      List<ScenarioFile> scenarios =
          Shard.parse(shard).of(Suite.unpack(builtIn.folder()).select(arguments));
      if (list) {
        return list(scenarios);
      }
      int threads = threads(drive, common, scenarios.size());
      if (guestOptions.dryRun()) {
        return dryRun(scenarios, runner);
      }
      // At once, so that a bad path shows now and an old report never stands for this run.
      writeJunit(List.of());
      if (scenarios.isEmpty()) {
        return report(List.of(), threads, "this shard is empty");
      }
      // Downloads and checks come first, so that nothing boots unless all can.
      Guest guest = runner.guest(common);
      return report(
          scenarios.stream().map(runner::prepare).toList(),
          threads,
          "Linux " + guest.kernel().release() + (guest.kvm() ? ", KVM" : ", emulated"));
    }
  }

  private int list(List<ScenarioFile> scenarios) {
    int width = scenarios.stream().mapToInt(each -> each.name().length()).max().orElse(1);
    for (ScenarioFile scenario : scenarios) {
      String description = scenario.read().header().description();
      out().println(("%-" + width + "s  %s").formatted(scenario.name(), description).strip());
    }
    return ExitCode.OK;
  }

  private int dryRun(List<ScenarioFile> scenarios, Runner runner) {
    for (ScenarioFile scenario : scenarios) {
      Trial trial = runner.plan(scenario.read());
      GuestSettings settings = trial.settings();
      out().println(AttachedBoard.dryRun(runner.guest(settings), settings, trial.drive()));
    }
    return ExitCode.OK;
  }

  private int threads(DriveSettings drive, GuestSettings guest, int scenarios) {
    boolean shared = drive.keepsFiles();
    if (drive.trace() != null && (scenarios > 1 || repeat > 1)) {
      throw new BadInputException("--trace takes one scenario; a failure keeps its trace anyway");
    }
    if (jobs == null) {
      return shared ? 1 : Capacity.guests(guest.cpus(), guest.memoryMebibytes());
    }
    if (jobs < 1) {
      throw new BadInputException("--jobs must be at least 1");
    }
    if (jobs > 1 && shared) {
      throw new BadInputException("--jobs: guests cannot share an --image or a --state");
    }
    return jobs;
  }

  private int report(List<Supplier<Result>> tasks, int threads, String remark) {
    Ktap ktap = new Ktap(out(), tasks.size());
    ktap.remark(remark);
    List<Result> done = new ArrayList<>();
    List<Result> runs = new ArrayList<>();
    try (Interruption _ = Interruption.guard()) {
      Runner.run(
          tasks.stream().flatMap(task -> Collections.nCopies(repeat, task).stream()).toList(),
          threads,
          run -> {
            runs.add(run);
            if (runs.size() == repeat) {
              done.add(Result.merge(runs));
              runs.clear();
              ktap.add(done.getLast());
              rewriteJunit(done);
            }
            return !System.out.checkError();
          });
      ktap.end(done, !Interruption.happened());
    }
    int code = done.size() == tasks.size() ? Result.exitCode(done) : ExitCode.CANNOT_RUN;
    return code == ExitCode.OK && junitLost ? ExitCode.CANNOT_RUN : code;
  }

  /** KTAP still gets every result, and each later one is another chance for the file. */
  private void rewriteJunit(List<Result> done) {
    try {
      writeJunit(done);
      junitLost = false;
    } catch (BadInputException | CannotRunException e) {
      if (!junitLost) {
        RunCommand.say(String.valueOf(e.getMessage()));
      }
      junitLost = true;
    }
  }

  private void writeJunit(List<Result> done) {
    if (junit != null) {
      JunitReport.write(junit, done);
    }
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }
}

package drowse.launcher.cli;

import drowse.launcher.BadInputException;
import drowse.launcher.ExitCode;
import drowse.launcher.compare.Answer;
import drowse.launcher.compare.Case;
import drowse.launcher.compare.CompareJson;
import drowse.launcher.compare.ComparePage;
import drowse.launcher.compare.CompareText;
import drowse.launcher.compare.Measurements;
import drowse.launcher.drive.DriveOptions;
import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestOptions;
import drowse.launcher.host.Interruption;
import drowse.launcher.host.NextWord;
import drowse.launcher.qemu.Workspace;
import drowse.launcher.report.Outputs;
import drowse.launcher.scenario.RunOptions;
import drowse.launcher.vm.AttachedBoard;
import drowse.launcher.workload.Workload;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Measures cases against each other. */
@Command(
    name = "compare",
    description =
        "Say which kernel, drive or setting costs less energy, and what it adds in latency.",
    footer = {
      "",
      "Exits with 0; 1 if a case is over --max-increase; 2 on bad input; 125 if a case could not be measured."
    },
    modelTransformer = RunCommand.CommandEndsOptions.class)
final class CompareCommand implements Callable<Integer> {
  private static final int USUAL_REPEATS = 5;
  private static final int MOST_REPEATS = 1000;

  @Spec private CommandSpec spec;
  @Mixin DriveOptions driveOptions;
  @Mixin private GuestOptions guestOptions;

  @Option(
      names = "--case",
      paramLabel = "OPTIONS",
      parameterConsumer = NextWord.class,
      description = "The drive and guest options of one case, in quotes. Repeatable.")
  private List<String> cases = new ArrayList<>();

  @Option(
      names = "--vary",
      paramLabel = "NAME=A,B,...",
      description =
          "A case for each value of a kernel parameter, or of an option such as 'profile'. Repeatable.")
  private List<String> varied = new ArrayList<>();

  @Option(
      names = "--workload",
      paramLabel = "FILE|NAME",
      description =
          "Replay a recording by fio, blkparse, ftrace, perf or --trace-io, or a synthetic one: idle, desktop, build.")
  private @Nullable String workload;

  @Option(
      names = "--disk",
      paramLabel = "NAME",
      description = "The disk to take from a recording of several, such as 259,0. Repeatable.")
  private List<String> disks = new ArrayList<>();

  @Option(
      names = "--repeat",
      paramLabel = "N",
      description = "How often each case runs the command. Default: 5.")
  private @Nullable Integer repeat;

  @Option(names = "--json", description = "Print JSON in place of the tables.")
  private boolean json;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Also write a page that plots energy against latency.")
  private @Nullable Path output;

  @Option(
      names = "--max-increase",
      paramLabel = "PERCENT",
      description = "Fail if a case costs this many percent more energy than the first.")
  private @Nullable String maxIncrease;

  @Parameters(paramLabel = "CMD", description = "A command or a script to measure live, after --.")
  private List<String> command = new ArrayList<>();

  @Override
  public Integer call() {
    checkMode();
    List<Case> all = Case.product(RunOptions.givenTo(spec), cases, varied);
    double allowed = allowedShare(all.size());
    checkOutput(all);
    if (guestOptions.dryRun()) {
      all.forEach(
          one ->
              print(
                  AttachedBoard.dryRun(
                          Guest.prepare(one.guest(), RunCommand::say), one.guest(), one.drive())
                      + "\n"));
      return ExitCode.OK;
    }
    Answer answer = measure(all);
    print(json ? CompareJson.render(answer) : CompareText.render(answer));
    if (output != null) {
      Outputs.write(output, out -> out.write(ComparePage.render(answer)));
      RunCommand.say("wrote " + output);
    }
    List<Case> dear = answer.dearerThanFirstBy(allowed);
    dear.forEach(
        one ->
            RunCommand.say(
                "case %s (%s) is over --max-increase %s"
                    .formatted(one.number(), one.name(), maxIncrease)));
    return dear.isEmpty() ? ExitCode.OK : ExitCode.FAILED;
  }

  private Answer measure(List<Case> all) {
    try (Interruption _ = Interruption.guard();
        Workspace workspace = Workspace.create()) {
      return workload == null
          ? Measurements.live(all, command, rounds(), RunCommand::say)
          : Measurements.byReplay(
              all,
              Workload.load(
                  workload, disks, workspace.folder().resolve("workload"), RunCommand::say),
              RunCommand::say);
    }
  }

  private int rounds() {
    return Objects.requireNonNullElse(repeat, USUAL_REPEATS);
  }

  private void checkMode() {
    if ((workload == null) == command.isEmpty()) {
      throw new BadInputException(
          "give either a --workload to replay, such as 'desktop', or a command to run after --");
    }
    if (workload != null && repeat != null) {
      throw new BadInputException("--repeat is for a live command: a replay is the same each time");
    }
    if (workload == null && !disks.isEmpty()) {
      throw new BadInputException("--disk needs a --workload");
    }
    if (rounds() < 1 || rounds() > MOST_REPEATS) {
      throw new BadInputException("--repeat must be from 1 to " + MOST_REPEATS);
    }
  }

  private double allowedShare(int caseCount) {
    if (maxIncrease == null) {
      return Double.POSITIVE_INFINITY;
    }
    if (!maxIncrease.matches("\\d{1,6}(\\.\\d{1,6})? ?%?")) {
      throw new BadInputException(
          "--max-increase: '" + maxIncrease + "' is not a share such as 5%");
    }
    if (caseCount < 2 || rounds() < 2) {
      throw new BadInputException(
          "--max-increase could never fail: it needs two cases, and two runs of a live command");
    }
    return Double.parseDouble(maxIncrease.replace("%", "")) / 100;
  }

  /** Before the boots, whose results a bad path would lose. */
  private void checkOutput(List<Case> all) {
    if (output != null) {
      List<Path> inputs = new ArrayList<>();
      Stream.concat(Stream.ofNullable(workload), command.stream().limit(1))
          .map(File::new)
          .filter(File::exists)
          .forEach(file -> inputs.add(file.toPath()));
      all.forEach(
          one ->
              Stream.of(one.drive().image(), one.drive().state())
                  .filter(Objects::nonNull)
                  .forEach(inputs::add));
      Outputs.check(output, inputs);
    }
  }

  private void print(String text) {
    spec.commandLine().getOut().append(text).flush();
  }
}

package drowse.launcher.cli;

import drowse.launcher.BadInputException;
import drowse.launcher.drive.DriveOptions;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.explore.Exploration;
import drowse.launcher.explore.Explorer;
import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestOptions;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.host.Capacity;
import drowse.launcher.host.Interruption;
import drowse.launcher.scenario.RunOptions;
import drowse.launcher.scenario.Runner;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Looks for the kernel power bugs that no scenario covers. */
@Command(
    name = "explore",
    description = "Look for kernel power bugs with random steps, and shrink each to a scenario.",
    footer = {
      "",
      "Exits with 0 if it found nothing new, 1 if it did, and 125 if it could not test."
    })
final class ExploreCommand implements Callable<Integer> {
  private static final Duration LONGEST = Duration.ofDays(365);
  private static final int MOST_JOBS = 1024;

  @Spec private CommandSpec spec;
  @Mixin private DriveOptions driveOptions;
  @Mixin private GuestOptions guestOptions;

  @Option(names = "--for", paramLabel = "TIME", description = "How long to explore. Default: 10m.")
  private String time = "10m";

  @Option(names = "--steps", paramLabel = "N", description = "Stop sooner, after at most N steps.")
  private @Nullable Long steps;

  @Option(
      names = "--seed",
      paramLabel = "N",
      description = "What the machines and steps are drawn from. Default: a new one.")
  private @Nullable Long seed;

  @Option(
      names = "--shrink-for",
      paramLabel = "TIME",
      description = "The time for shrinking each finding, on top of --for. Default: 3m.")
  private String shrinkTime = "3m";

  @Option(
      names = {"-j", "--jobs"},
      paramLabel = "N",
      description =
          "Guests at once. Default: one for every two processors, as far as memory allows.")
  private @Nullable Integer jobs;

  @Option(
      names = "--results",
      paramLabel = "DIR",
      description = "Where findings are saved. Default: drowse-results.")
  private Path results = Path.of("drowse-results");

  @Override
  public Integer call() {
    GuestSettings common = guestOptions.settings();
    DriveSettings drive = driveOptions.settings();
    if (drive.image() != null
        || drive.state() != null
        || drive.trace() != null
        || guestOptions.dryRun()) {
      throw new BadInputException(
          "explore draws a new drive for each boot, so it takes no --image, --state, --trace or --dry-run");
    }
    if (!drive.others().isEmpty()) {
      throw new BadInputException("explore works on one drive, so it takes no --drive");
    }
    if (!drive.faults().isEmpty() || !drive.profile().faults().isEmpty()) {
      throw new BadInputException(
          "explore arms and clears faults itself, so it takes none from --fault or a profile");
    }
    if (jobs != null && (jobs < 1 || jobs > MOST_JOBS)) {
      throw new BadInputException("--jobs must be from 1 to " + MOST_JOBS);
    }
    if (steps != null && steps < 1) {
      throw new BadInputException("--steps must be at least 1");
    }
    if (Files.exists(results) && !(Files.isDirectory(results) && Files.isWritable(results))) {
      throw new BadInputException("--results " + results + ": not a folder that can be written");
    }
    List<String> options = RunOptions.givenTo(spec);
    Exploration exploration =
        new Exploration(
            options,
            Objects.requireNonNullElseGet(seed, () -> new SplittableRandom().nextLong(1_000_000)),
            duration("--for", time),
            Objects.requireNonNullElse(steps, Long.MAX_VALUE),
            duration("--shrink-for", shrinkTime),
            Objects.requireNonNullElse(jobs, Capacity.guests(2, common.memoryMebibytes())),
            results,
            file -> RepeatCommand.test(options, file));
    Guest guest = new Runner(options, results, exploration.repeat(), RunCommand::say).guest(common);
    print(
        "Linux %s, %s, seed %d"
            .formatted(
                guest.kernel().release(), guest.kvm() ? "KVM" : "emulated", exploration.seed()));
    try (Interruption _ = Interruption.guard()) {
      return new Explorer(exploration, this::print, RunCommand::say).run();
    }
  }

  private static Duration duration(String option, String text) {
    try {
      Duration time = GuestSettings.parseTime(text);
      if (time.compareTo(LONGEST) > 0) {
        throw new IllegalArgumentException("'" + text + "' is over " + LONGEST.toDays() + " days");
      }
      return time;
    } catch (IllegalArgumentException e) {
      throw new BadInputException(option + ": " + e.getMessage(), e);
    }
  }

  private void print(String line) {
    PrintWriter out = spec.commandLine().getOut();
    out.println(line);
    out.flush();
  }
}

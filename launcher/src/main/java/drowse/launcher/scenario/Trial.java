package drowse.launcher.scenario;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.guest.Job;
import drowse.launcher.qemu.Workspace;
import drowse.launcher.vm.AttachedBoard;
import drowse.launcher.vm.Outcome;
import drowse.launcher.vm.Streams;
import drowse.launcher.vm.Vm;
import drowse.nvme.DriveStatus;
import drowse.nvme.events.HostRule;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A scenario with all its settings worked out, ready to boot.
 *
 * @param repeat the command that runs it again
 */
public record Trial(Scenario scenario, DriveSettings drive, GuestSettings settings, String repeat) {

  private static final int OUTPUT_LINES = 100;
  private static final int CONSOLE_LINES = 15;

  /** A short timeout is meant for the script, and should not fail a boot on a busy host. */
  private static final Duration LEAST_BOOT_TIME = Duration.ofMinutes(1);

  /** Runs it in a new guest. A failure leaves its files under {@code results}. */
  public Result run(Guest guest, Path results, Consumer<String> messages) {
    long start = System.nanoTime();
    Evidence evidence = new Evidence(results.resolve(Scenario.fileName(scenario.name())));
    Tail console = new Tail();
    Tail output = new Tail();
    Consumer<String> onConsole =
        settings.verbose() ? messages.andThen(console::addLine) : console::addLine;
    Streams streams =
        new Streams(InputStream.nullInputStream(), output, output, onConsole, messages);
    List<String> pointers = new ArrayList<>();
    try (Workspace workspace = Workspace.create()) {
      Path trace =
          Objects.requireNonNullElse(drive.trace(), workspace.folder().resolve(Evidence.TRACE));
      Verdict verdict;
      Optional<DriveStatus> status = Optional.empty();
      try (AttachedBoard running =
          AttachedBoard.start(drive.withTrace(trace), workspace, messages)) {
        Outcome outcome = Vm.run(guest, bootSettings(), job(), running, workspace, streams);
        status = running.status();
        verdict = judge(outcome, status, output);
        if (!verdict.isOk() && outcome.ending() != Outcome.Ending.EXITED) {
          console.lastLines(CONSOLE_LINES).forEach(line -> pointers.add("  " + line));
        }
      } catch (BadInputException e) {
        return Result.of(scenario.name(), Verdict.badFile(String.valueOf(e.getMessage())));
      } catch (CannotRunException e) {
        verdict = Verdict.notTested(String.valueOf(e.getMessage()));
      }
      if (verdict.isOk()) {
        evidence.clear();
      } else {
        pointers.addAll(evidence.keep(console, output, trace));
        pointers.add("repeat:  " + repeat);
      }
      Duration time = Duration.ofNanos(System.nanoTime() - start);
      return new Result(
          scenario.name(),
          verdict,
          time,
          output.lastLines(OUTPUT_LINES),
          pointers,
          status.orElse(null));
    }
  }

  private GuestSettings bootSettings() {
    Duration limit = settings.timeout();
    boolean tight = !limit.isZero() && limit.compareTo(LEAST_BOOT_TIME) < 0;
    return tight ? settings.withTimeout(LEAST_BOOT_TIME) : settings;
  }

  private Job job() {
    return Job.script(
        new Job.Script(Scenario.fileName(scenario.name()), scenario.text(), settings.timeout()));
  }

  private Verdict judge(Outcome outcome, Optional<DriveStatus> status, Tail output) {
    boolean faulty =
        outcome.testimony().addedFault()
            || status.filter(now -> !now.faults().isEmpty()).isPresent();
    Set<HostRule> broken = status.map(now -> now.rulesBroken().keySet()).orElse(Set.of());
    String lastLine =
        output.text().lines().filter(line -> !line.isBlank()).reduce("", (_, last) -> last);
    return Judge.of(scenario.header(), outcome, broken, faulty, lastLine.strip());
  }
}

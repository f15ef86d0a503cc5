package drowse.launcher.scenario;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.events.RuleBreak;
import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.guest.Job;
import drowse.launcher.kernel.Kernel;
import drowse.launcher.kernel.KernelArguments;
import drowse.launcher.kernel.KernelFeature;
import drowse.launcher.profile.ProfileWriter;
import drowse.launcher.qemu.Workspace;
import drowse.launcher.vm.AttachedBoard;
import drowse.launcher.vm.Outcome;
import drowse.launcher.vm.Streams;
import drowse.launcher.vm.Vm;
import drowse.nvme.DriveStatus;
import drowse.nvme.text.Names;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A scenario with all its settings worked out, ready to boot.
 *
 * @param repeat the command that runs it again
 */
public record Trial(Scenario scenario, DriveSettings drive, GuestSettings settings, String repeat) {
  private static final int OUTPUT_LINES = 100;
  private static final int CONSOLE_LINES = 30;

  /** A short timeout is meant for the script, and should not fail a boot on a busy host. */
  private static final Duration LEAST_BOOT_TIME = Duration.ofMinutes(1);

  /**
   * A timer tick can crash Linux while mp_irqdomain_alloc() hands IRQ 0 to the IO-APIC, rarely and
   * long before it has seen a drive. This frame is then in the stack trace.
   */
  private static final String BOOT_RACE = "setup_IO_APIC+";

  /** Runs it in a new guest; again, if the host's load or a race in the boot spoiled it. */
  Result run(Guest guest, Evidence evidence, Consumer<String> messages) {
    long start = System.nanoTime();
    boolean factoryNew = !drive.keepsFiles();
    for (boolean mayRetry = factoryNew; ; mayRetry = false) {
      try (Workspace workspace = Workspace.create()) {
        Attempt attempt = new Attempt(workspace);
        attempt.boot(guest, messages);
        if (!attempt.unlucky || !mayRetry) {
          return attempt.result(guest, evidence, Duration.ofNanos(System.nanoTime() - start));
        }
        messages.accept(attempt.verdict.headline() + "; trying once more");
      } catch (BadInputException e) {
        return Result.of(scenario.name(), Verdict.refused(e));
      } catch (CannotRunException e) {
        return Result.of(scenario.name(), Verdict.notTested(String.valueOf(e.getMessage())));
      } catch (RuntimeException | OutOfMemoryError e) {
        // The other scenarios' results still stand.
        return Result.of(scenario.name(), Verdict.notTested("Drowse itself failed: " + e));
      }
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

  /** One boot, and all that it showed. */
  private final class Attempt {
    private final Workspace workspace;
    private final Path trace;
    private final Tail console = new Tail();
    private final Tail output = new Tail();
    private Verdict verdict = Verdict.notTested("the guest has not run");
    private @Nullable DriveStatus status;
    private boolean cutShort;
    private boolean unlucky;

    Attempt(Workspace workspace) {
      this.workspace = workspace;
      trace = Objects.requireNonNullElse(drive.trace(), workspace.folder().resolve(Evidence.TRACE));
    }

    void boot(Guest guest, Consumer<String> messages) {
      Consumer<String> onConsole =
          settings.verbose() ? messages.andThen(console::addLine) : console::addLine;
      Streams streams =
          new Streams(InputStream.nullInputStream(), output, output, onConsole, messages);
      try (AttachedBoard board = AttachedBoard.start(drive.withTrace(trace), workspace, messages)) {
        Outcome outcome = Vm.run(guest, bootSettings(), job(), board, workspace, streams);
        status = board.statuses().stream().findFirst().orElse(null);
        judge(guest.kernel(), outcome, board.firstBreaks());
      } catch (CannotRunException e) {
        verdict = Verdict.notTested(String.valueOf(e.getMessage()));
      }
    }

    private void judge(Kernel kernel, Outcome outcome, List<RuleBreak> breaks) {
      verdict = Judge.of(scenario, outcome, breaks, output.lastLine());
      cutShort = !outcome.poweredOff();
      unlucky = !outcome.booted() && console.text().contains(BOOT_RACE);
      if (verdict.isOpenToDoubt()) {
        List<KernelFeature> needed = KernelFeature.namedIn(scenario.text());
        Doubt.about(
                outcome, kernel.lacks(needed, outcome.testimony().missingOptions()), output.text())
            .ifPresent(
                doubt -> {
                  verdict = verdict.doubted(doubt);
                  unlucky = doubt.mayPass();
                });
      }
    }

    Result result(Guest guest, Evidence evidence, Duration time) {
      List<String> pointers = new ArrayList<>();
      if (verdict.isOk()) {
        evidence.clear();
        if (verdict.kind() == Verdict.Kind.PASSED && scenario.header().knownFailure() != null) {
          pointers.add(scenario.name() + ": the known failure did not occur");
        }
      } else {
        List<String> files = evidence.keep(verdict.kind(), texts(guest), trace);
        if (!files.isEmpty()) {
          if (cutShort) {
            console.lastLines(CONSOLE_LINES).forEach(line -> pointers.add("  " + line));
          }
          pointers.addAll(files);
          pointers.add("repeat:  " + repeat);
        }
      }
      return new Result(
          scenario.name(), verdict, time, output.lastLines(OUTPUT_LINES), pointers, status);
    }

    private Map<String, String> texts(Guest guest) {
      String summary =
          """
          %s: %s
          %s

          kernel:    Linux %s, %s
          arguments: %s
          machine:   %s, %s
          folder:    %s
          repeat:    %s
          from this folder, with the same options: drowse test --profile %s %s
          """
              .formatted(
                  scenario.name(),
                  Names.of(verdict.kind()),
                  String.join("\n", verdict.reasons()).indent(2).stripTrailing(),
                  guest.kernel().release(),
                  guest.kernel().image(),
                  KernelArguments.commandLine(settings.append()),
                  guest.qemu(),
                  guest.kvm() ? "KVM" : "emulated",
                  Path.of("").toAbsolutePath(),
                  repeat,
                  Evidence.PROFILE,
                  Evidence.SCENARIO);
      return Map.of(
          Evidence.VERDICT, summary,
          Evidence.SCENARIO, scenario.text(),
          Evidence.PROFILE, ProfileWriter.write(drive.profile()),
          Evidence.CONSOLE, console.text(),
          Evidence.OUTPUT, output.text());
    }
  }
}

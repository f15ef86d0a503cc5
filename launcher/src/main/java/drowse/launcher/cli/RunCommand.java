package drowse.launcher.cli;

import drowse.launcher.BadInputException;
import drowse.launcher.ExitCode;
import drowse.launcher.drive.DriveOptions;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestOptions;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.guest.Job;
import drowse.launcher.host.Interruption;
import drowse.launcher.qemu.Workspace;
import drowse.launcher.vm.AttachedBoard;
import drowse.launcher.vm.Hardware;
import drowse.launcher.vm.Outcome;
import drowse.launcher.vm.Streams;
import drowse.launcher.vm.UserTerminal;
import drowse.launcher.vm.Vm;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Boots one guest on the drive and runs a command or a shell in it. */
@Command(
    name = "run",
    description = "Boot a guest on the drive and run a command, or a shell if none is given.",
    footer = {
      "",
      "Exits with the command's code; 124 on a timeout; 125 if QEMU, the guest or the drive failed."
    },
    modelTransformer = RunCommand.CommandEndsOptions.class)
final class RunCommand implements Callable<Integer> {
  /** As a shell reports death by SIGINT. */
  private static final int INTERRUPTED = 130;

  @Mixin private DriveOptions driveOptions;
  @Mixin private GuestOptions guestOptions;

  @Option(
      names = "--control",
      paramLabel = "PATH",
      description = "A socket for 'drowse ctl' on the host.")
  private @Nullable Path control;

  @Parameters(paramLabel = "CMD", description = "The command and its arguments, after --.")
  private List<String> command = new ArrayList<>();

  @Override
  public Integer call() {
    DriveSettings driveSettings = driveOptions.settings();
    Job job = job();
    GuestSettings settings = guestOptions.settings().withToolsNamedIn(String.join(" ", command));
    if (job.terminal() != null && !guestOptions.hasTimeout()) {
      settings = settings.withTimeout(Duration.ZERO);
    }
    if (settings.traceCallers() && driveSettings.trace() == null) {
      throw new BadInputException("--trace-callers needs --trace FILE");
    }
    Guest guest = Guest.prepare(settings, RunCommand::say);
    guest.checkTracing(settings);
    if (guestOptions.dryRun()) {
      System.out.println(AttachedBoard.dryRun(guest, settings, driveSettings));
      return ExitCode.OK;
    }
    try (Interruption _ = Interruption.guard();
        Workspace workspace = Workspace.create();
        AttachedBoard drive =
            AttachedBoard.start(driveSettings, workspace, control, RunCommand::say)) {
      Outcome outcome = boot(guest, settings, job, drive, workspace);
      if (outcome.booted() && !drive.stopped().isDone()) {
        System.err.print("\n" + drive.running().summary());
      }
      return report(outcome, settings);
    }
  }

  private Job job() {
    if (!command.isEmpty()) {
      return new Job(RawArguments.of(command), null, null);
    }
    return UserTerminal.describe().map(Job::shell).orElseGet(() -> Job.command("sh"));
  }

  private static Outcome boot(
      Guest guest, GuestSettings settings, Job job, Hardware drive, Workspace workspace) {
    if (job.terminal() == null) {
      Streams streams = streams(UserTerminal.standardInput(), settings);
      return Vm.run(guest, settings, job, drive, workspace, streams);
    }
    say("starting a shell: try 'drowse ctl status'; 'exit' or Ctrl-] leaves");
    try (UserTerminal terminal = UserTerminal.takeOver()) {
      return Vm.run(guest, settings, job, drive, workspace, streams(terminal.keys(), settings));
    }
  }

  /** Not System.out, which hides a closed pipe. */
  private static Streams streams(InputStream in, GuestSettings settings) {
    return new Streams(
        in,
        new FileOutputStream(FileDescriptor.out),
        new FileOutputStream(FileDescriptor.err),
        settings.verbose() ? System.err::println : _ -> {},
        RunCommand::say);
  }

  private static int report(Outcome outcome, GuestSettings settings) {
    switch (outcome.ending()) {
      case EXITED -> {
        outcome.log().warnings().stream()
            .distinct()
            .limit(5)
            .forEach(line -> say("kernel: " + line));
        if (!outcome.poweredOff()) {
          say("the guest did not power off, and was stopped");
        }
      }
      case OUTPUT_CLOSED -> {}
      default -> {
        if (!settings.verbose() && !outcome.log().tail().isEmpty()) {
          say("the guest's console ended with:");
          outcome.log().tail().forEach(line -> System.err.println("  " + line));
        }
        say(outcome.problem());
      }
    }
    return switch (outcome.ending()) {
      case EXITED -> outcome.exitCode();
      case TIMED_OUT -> ExitCode.TIMED_OUT;
      case GUEST_DIED, BROKEN -> ExitCode.CANNOT_RUN;
      case INTERRUPTED -> INTERRUPTED;
      case OUTPUT_CLOSED -> StandardOutput.BROKEN_PIPE;
    };
  }

  static void say(String message) {
    System.err.println("drowse: " + message);
  }

  /** In {@code drowse run ls -l}, the {@code -l} is the command's. */
  static final class CommandEndsOptions implements picocli.CommandLine.IModelTransformer {
    @Override
    public picocli.CommandLine.Model.CommandSpec transform(
        picocli.CommandLine.Model.CommandSpec spec) {
      spec.parser().stopAtPositional(true);
      return spec;
    }
  }
}

package drowse.launcher.vm;

import drowse.launcher.CannotRunException;
import drowse.launcher.ExitCode;
import drowse.launcher.IoErrors;
import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.guest.Initramfs;
import drowse.launcher.guest.Job;
import drowse.launcher.host.Interruption;
import drowse.launcher.host.Shell;
import drowse.launcher.host.Waits;
import drowse.launcher.qemu.Lines;
import drowse.launcher.qemu.QemuCommand;
import drowse.launcher.qemu.QemuProcess;
import drowse.launcher.qemu.Qmp;
import drowse.launcher.qemu.Workspace;
import drowse.launcher.vm.Endings.End;
import drowse.launcher.vm.Outcome.Ending;
import drowse.nvme.text.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;

/** The life of one QEMU: starts it, sees the job through, and ends it however that goes. */
public final class Vm {
  private static final Duration DRAIN = Duration.ofSeconds(2);
  private static final Duration FOR_EVER = Duration.ofDays(36_500);

  private final QemuProcess qemu;
  private final Lines lines;
  private final Hardware drive;
  private final Streams streams;
  private final Qmp monitor;
  private final Sleeper sleeper;
  private final JobStreams jobStreams;
  private final Console console = new Console();
  private final Endings endings = new Endings();

  private Vm(
      QemuProcess qemu, Lines lines, Hardware drive, Streams streams, Job job, String endMark) {
    this.qemu = qemu;
    this.lines = lines;
    this.drive = drive;
    this.streams = streams;
    monitor = new Qmp(lines.get(QemuCommand.MONITOR));
    sleeper = new Sleeper(drive, monitor, lines.get(QemuCommand.WAKE));
    jobStreams = new JobStreams(lines, streams, job, endMark, endings);
  }

  /** Boots a guest on the drive and runs the job. QEMU is gone on return. */
  public static Outcome run(
      Guest guest,
      GuestSettings settings,
      Job job,
      Hardware drive,
      Workspace workspace,
      Streams streams) {
    Path folder = workspace.folder();
    List<String> command = QemuCommand.of(guest, settings, drive.qemuArguments(), folder);
    if (settings.verbose()) {
      streams.notices().accept(Shell.line(command));
    }
    String endMark = UUID.randomUUID().toString();
    try (Lines lines = Lines.listenIn(folder)) {
      Initramfs.write(folder.resolve(QemuCommand.INITRAMFS), guest, settings, job, endMark);
      try (QemuProcess qemu = QemuProcess.start(command, workspace)) {
        return new Vm(qemu, lines, drive, streams, job, endMark).supervise(settings, job);
      }
    } catch (IOException e) {
      throw new CannotRunException("cannot start the guest: " + IoErrors.reason(e), e);
    }
  }

  private Outcome supervise(GuestSettings settings, Job job) throws IOException {
    CompletableFuture<Void> consoleRead =
        Waits.inBackground(
            "guest-console",
            () -> console.read(lines.get(QemuCommand.CONSOLE).input(), this::onConsole));
    Waits.detach("guest-monitor", () -> monitor.read(this::onEvent, this::onRefusal));
    CompletableFuture<Void> outputCopied = jobStreams.relayOutput();
    List<GuestChannel> channels =
        QemuCommand.CHANNELS.stream().map(name -> new GuestChannel(lines.get(name))).toList();
    GuestSession session = new GuestSession(drive, sleeper, channels, outputCopied);
    channels.forEach(each -> Waits.detach("guest-channel", () -> each.serve(session::answer)));

    await(session, settings, job);
    boolean exited = session.exited.isDone();
    boolean poweredOff = exited && PowerOff.await(qemu, drive);
    boolean qemuEnded = qemu.exit().isDone();
    sleeper.abandon();
    qemu.close();
    Waits.finishes(CompletableFuture.allOf(consoleRead, outputCopied), DRAIN);

    List<String> warnings = console.warnings();
    End end =
        exited ? new End(Ending.EXITED, "") : endings.explain(qemu, qemuEnded, drive, warnings);
    if (warnings.isEmpty() && session.kernelWarned()) {
      warnings =
          List.of("WARNING: the kernel is tainted by a warning that the console did not show");
    }
    if (end.ending() != Ending.BROKEN && end.ending() != Ending.INTERRUPTED) {
      qemu.messages().forEach(streams.notices());
    }
    return new Outcome(
        end.ending(),
        session.exited.getNow(ExitCode.CANNOT_RUN),
        end.problem(),
        session.booted.isDone(),
        poweredOff,
        session.testimony(),
        warnings,
        console.tail());
  }

  /** A script's time runs from its start, so that a slow boot cannot fail it. */
  private void await(GuestSession session, GuestSettings settings, Job job) {
    CompletableFuture<?> over =
        CompletableFuture.anyOf(
            endings.reported(),
            session.exited,
            qemu.exit(),
            drive.stopped(),
            Interruption.signalled());
    long begin = System.nanoTime();
    Duration limit = settings.timeout().isZero() ? FOR_EVER : settings.timeout();
    if (!Waits.finishes(CompletableFuture.anyOf(over, session.started), limit)) {
      timeOut(limit, " before the guest was up");
    } else if (!over.isDone()) {
      jobStreams.relayInput();
      Job.Script script = job.script();
      if (script != null && !script.timeout().isZero()) {
        limit = script.timeout();
      }
      Duration spent = script == null ? Duration.ofNanos(System.nanoTime() - begin) : Duration.ZERO;
      if (!Waits.finishes(over, limit.minus(spent))) {
        timeOut(limit, "");
      }
    }
  }

  private void timeOut(Duration limit, String when) {
    endings.report(
        Ending.TIMED_OUT, "timed out after " + Units.formatNanos(limit.toNanos()) + when);
  }

  private void onConsole(String text) {
    streams.console().accept(text);
    String message = Console.withoutTimestamp(text);
    sleeper.onKernelMessage(message);
    endings.onKernelMessage(message);
    if (message.matches("\\w+: unknown parameter '.*' ignored")) {
      streams.notices().accept(message);
    }
  }

  private void onEvent(Qmp.Event event) throws IOException {
    sleeper.onEvent(event);
    // A debugger's stop is no failure, so ask which kind it is.
    if (event == Qmp.Event.STOP && monitor.runState() == Qmp.RunState.INTERNAL_ERROR) {
      endings.report(Ending.BROKEN, "QEMU stopped on an internal error; try DROWSE_ACCEL=tcg");
    }
  }

  private void onRefusal(Qmp.Refusal refusal) {
    endings.report(Ending.BROKEN, IoErrors.reason(refusal));
  }
}

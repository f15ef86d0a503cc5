package drowse.launcher.vm;

import drowse.launcher.CannotRunException;
import drowse.launcher.ExitCode;
import drowse.launcher.IoErrors;
import drowse.launcher.board.Board;
import drowse.launcher.callers.CallerFinder;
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
import drowse.nvme.DriveStatus;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.text.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The life of one QEMU: starts it, sees the job through, and ends it however that goes. */
public final class Vm {
  private static final Duration DRAIN = Duration.ofSeconds(2);
  private static final Duration FOR_EVER = Duration.ofDays(36_500);
  private static final Duration QUIET = Duration.ofMillis(700);
  private static final int LONGEST_DUMP_IN_QUIETS = 8;

  /** A suspend turns the console's receive interrupts off; this sets them in ttyS0's IER. */
  private static final String LISTEN_AGAIN = "o /b 0x3f9 0x05";

  private final QemuProcess qemu;
  private final Lines lines;
  private final Hardware drive;
  private final Streams streams;
  private final Endings endings;
  private final Qmp monitor;
  private final Sleeper sleeper;
  private final Restarts restarts;
  private final JobStreams jobStreams;
  private final GuestSession session;
  private final Stopwatch stopwatch;
  private final Console console = new Console();
  private final CallerFinder callers =
      new CallerFinder(event -> logOnBoard(board -> board.recordOnFirst(event)));

  private Vm(
      QemuProcess qemu,
      Lines lines,
      Hardware drive,
      Streams streams,
      Endings endings,
      JobStreams jobStreams) {
    this.qemu = qemu;
    this.lines = lines;
    this.drive = drive;
    this.streams = streams;
    this.endings = endings;
    this.jobStreams = jobStreams;
    monitor = new Qmp(lines.get(QemuCommand.MONITOR));
    sleeper = new Sleeper(drive, monitor, lines.get(QemuCommand.WAKE));
    restarts = new Restarts(drive, monitor, endings);
    session = new GuestSession(drive, sleeper, restarts, jobStreams, endings, callers);
    stopwatch = new Stopwatch(monitor, endings, qemu::timeQueued);
  }

  /** Boots a guest on the drive and runs the job. QEMU is gone on return. */
  public static Outcome run(
      Guest guest,
      GuestSettings settings,
      Job job,
      Hardware drive,
      Workspace workspace,
      Streams streams) {
    guest.checkTracing(settings);
    Path folder = workspace.folder();
    List<String> command = QemuCommand.of(guest, settings, drive.qemuArguments(), folder);
    if (settings.verbose()) {
      streams.notices().accept(Shell.line(command));
    }
    String mark = UUID.randomUUID().toString();
    Endings endings = new Endings();
    try (Lines lines =
        Lines.listenIn(
            folder,
            e -> endings.report(Ending.BROKEN, "cannot connect to QEMU: " + IoErrors.reason(e)))) {
      Initramfs.write(folder.resolve(QemuCommand.INITRAMFS), guest, settings, job, mark);
      QemuCommand.writeTables(folder);
      JobStreams jobStreams = new JobStreams(lines, streams, job, mark, endings);
      try (QemuProcess qemu = QemuProcess.start(command, workspace)) {
        return new Vm(qemu, lines, drive, streams, endings, jobStreams).supervise(settings, job);
      }
    } catch (IOException e) {
      throw new CannotRunException("cannot start the guest: " + IoErrors.reason(e), e);
    }
  }

  private Outcome supervise(GuestSettings settings, Job job) throws IOException {
    if (settings.traceCallers()) {
      drive.tell(board -> board.watch(callers));
    }
    CompletableFuture<Void> allRead = listen();
    await(settings, job);
    long endNanos =
        drive.statuses().stream().mapToLong(DriveStatus::nanos).max().orElse(Long.MAX_VALUE);
    boolean exited = session.exited.isDone();
    boolean poweredOff = exited && !endings.reported().isDone() && awaitPowerOff();
    boolean qemuEnded = qemu.exit().isDone();
    // Before QEMU is killed, which drops the drive's connection and so resets it.
    Optional<End> spoiled = endings.spoiled(drive);
    boolean obstructed = drive.obstructsHost();
    // A power-off that the host cut short is no hang of the kernel's.
    boolean finished =
        exited && (poweredOff || !(drive.stopped().isDone() || Interruption.happened()));
    sleeper.abandon();
    restarts.abandon();
    qemu.close();
    Waits.finishes(allRead, DRAIN);

    List<String> warnings = console.warnings();
    End end =
        finished ? new End(Ending.EXITED, "") : endings.explain(qemu, qemuEnded, drive, warnings);
    if (end.ending() != Ending.BROKEN && end.ending() != Ending.INTERRUPTED) {
      end = spoiled.orElse(end);
      qemu.messages().forEach(streams.notices());
    }
    if (warnings.isEmpty() && session.witness.kernelWarned()) {
      warnings =
          List.of("WARNING: the kernel is tainted by a warning that the console did not show");
    }
    return new Outcome(
        end.ending(),
        session.exited.getNow(ExitCode.CANNOT_RUN),
        end.problem(),
        session.booted.isDone(),
        poweredOff,
        obstructed,
        session.witness.testimony(),
        new Outcome.Log(
            warnings, console.tail(), console.ranOutOfMemory(), console.showedDriverOnStack()),
        session.progress.lines(),
        endNanos,
        stopwatch.longestStall());
  }

  /**
   * Starts to read every line; the future completes when all that is kept of them has been read.
   */
  private CompletableFuture<Void> listen() {
    session.serve(lines);
    jobStreams.relayOutput();
    return CompletableFuture.allOf(
        Waits.inBackground(
            "guest-monitor",
            () ->
                monitor.read(
                    this::onEvent,
                    refusal -> endings.report(Ending.BROKEN, IoErrors.reason(refusal)))),
        jobStreams.copied(),
        Waits.inBackground(
            "guest-callers", () -> callers.read(lines.get(QemuCommand.CALLERS).input())),
        Waits.inBackground(
            "guest-console",
            () -> console.read(lines.get(QemuCommand.CONSOLE).input(), this::onConsole)),
        Waits.inBackground(
            "guest-progress",
            () -> session.progress.read(lines.get(QemuCommand.PROGRESS).input())));
  }

  /** A script's time runs from its start, so that a slow boot cannot fail it. */
  private void await(GuestSettings settings, Job job) {
    CompletableFuture<?> over =
        CompletableFuture.anyOf(
            endings.reported(),
            session.exited,
            qemu.exit(),
            drive.stopped(),
            Interruption.signalled(),
            Waits.crashed());
    Duration limit = settings.timeout().isZero() ? FOR_EVER : settings.timeout();
    if (!stopwatch.finishes(CompletableFuture.anyOf(over, session.started), limit)) {
      timeOut(limit, " before the guest was up");
    } else if (!over.isDone()) {
      jobStreams.relayInput();
      Job.Script script = job.script();
      if (script != null && !script.timeout().isZero()) {
        limit = script.timeout();
      }
      if (!stopwatch.finishes(over, script == null ? limit.minus(stopwatch.elapsed()) : limit)) {
        timeOut(limit, "");
      }
    }
  }

  private void timeOut(Duration limit, String when) {
    endings.report(
        Ending.TIMED_OUT, "timed out after " + Units.formatNanos(limit.toNanos()) + when);
    session.progress.stop();
    if (session.booted.isDone()) {
      showBlockedTasks();
    }
  }

  /** The drive loses its power with the machine, and so judges how it was left. */
  private boolean awaitPowerOff() {
    if (!PowerOff.await(qemu, drive, stopwatch)) {
      if (!Interruption.happened()) {
        showBlockedTasks();
      }
      return false;
    }
    if (qemu.wasSignalled() || qemu.exit().join().exitValue() != 0) {
      endings.report(Ending.BROKEN, qemu.describeDeath());
    } else if (!drive.stopped().isDone()) {
      drive.tell(board -> board.cutPower("stop"));
    }
    return true;
  }

  /** SysRq-w, as a break and a letter on the console. It needs only interrupts to work. */
  private void showBlockedTasks() {
    Waits.detach(
        "guest-sysrq",
        () -> {
          var _ = monitor.execute("human-monitor-command", Map.of("command-line", LISTEN_AGAIN));
          var _ = monitor.execute("chardev-send-break", Map.of("id", QemuCommand.CONSOLE));
          lines.get(QemuCommand.CONSOLE).send("w");
        });
    long seen = -1;
    for (int i = 0; i < LONGEST_DUMP_IN_QUIETS && console.linesRead() != seen; i++) {
      seen = console.linesRead();
      Waits.finishes(qemu.exit(), QUIET);
    }
  }

  private void onConsole(String text) {
    streams.console().accept(text);
    String message = Console.withoutTimestamp(text);
    sleeper.onKernelMessage(message);
    restarts.onKernelMessage(message);
    endings.onKernelMessage(message);
    logOnBoard(board -> board.record(new DriveEvent.KernelLog(message)));
    if (message.matches("\\w+: unknown parameter '.*' ignored")) {
      streams.notices().accept(message);
    }
  }

  private void logOnBoard(Consumer<Board> entry) {
    try {
      drive.tell(entry);
    } catch (CannotRunException _) {
      // The drive has died, and the console may yet tell more.
    }
  }

  private void onEvent(Qmp.Event event) throws IOException {
    if (event == Qmp.Event.RESET) {
      session.onReset();
    }
    sleeper.onEvent(event);
    restarts.onEvent(event);
    // A debugger's stop is no failure, so ask which kind it is.
    if (event == Qmp.Event.STOP && monitor.runState() == Qmp.RunState.INTERNAL_ERROR) {
      endings.report(Ending.BROKEN, "QEMU stopped on an internal error; try DROWSE_ACCEL=tcg");
    }
  }
}

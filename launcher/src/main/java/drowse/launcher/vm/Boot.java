package drowse.launcher.vm;

import drowse.launcher.CannotRunException;
import drowse.launcher.ExitCode;
import drowse.launcher.IoErrors;
import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.guest.Initramfs;
import drowse.launcher.guest.Job;
import drowse.launcher.host.Interruption;
import drowse.launcher.host.Waits;
import drowse.launcher.qemu.Line;
import drowse.launcher.qemu.QemuArguments;
import drowse.launcher.qemu.QemuCommand;
import drowse.launcher.qemu.QemuProcess;
import drowse.launcher.qemu.Qmp;
import drowse.launcher.qemu.Workspace;
import drowse.launcher.vm.Outcome.Ending;
import drowse.nvme.text.Units;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/** One boot: starts QEMU, relays the job's streams, and sees the guest out however it ends. */
public final class Boot implements AutoCloseable {
  private static final String INIT_GAVE_UP = "drowse-init: ";
  private static final Duration DRAIN = Duration.ofSeconds(2);
  private static final Duration FOR_EVER = Duration.ofDays(36_500);

  private record End(Ending ending, String problem) {}

  private final Hardware drive;
  private final Streams streams;
  private final String endMark = java.util.UUID.randomUUID().toString();
  private final Map<String, Line> lines = new HashMap<>();
  private final Console console = new Console();
  private final CompletableFuture<End> end = new CompletableFuture<>();

  private Boot(Hardware drive, Streams streams) {
    this.drive = drive;
    this.streams = streams;
  }

  /** Boots a guest on the drive and runs the job. QEMU is gone on return. */
  public static Outcome run(
      Guest guest,
      GuestSettings settings,
      Job job,
      Hardware drive,
      Workspace workspace,
      Streams streams) {
    List<String> command =
        QemuCommand.of(guest, settings, drive.qemuArguments(), workspace.folder());
    if (settings.verbose()) {
      streams.notices().accept(QemuArguments.forShell(command));
    }
    try (Boot boot = new Boot(drive, streams)) {
      Path initramfs = workspace.folder().resolve(QemuCommand.INITRAMFS);
      Initramfs.write(initramfs, guest, settings, job, boot.endMark);
      for (String name : QemuCommand.LINES) {
        boot.lines.put(name, new Line(workspace.folder().resolve(name)));
      }
      try (QemuProcess qemu = QemuProcess.start(command, workspace)) {
        return boot.supervise(qemu, settings, job);
      }
    } catch (IOException e) {
      throw new CannotRunException("cannot start the guest: " + IoErrors.reason(e), e);
    }
  }

  private Outcome supervise(QemuProcess qemu, GuestSettings settings, Job job) throws IOException {
    Qmp monitor = new Qmp(line(QemuCommand.MONITOR));
    Sleeper sleeper = new Sleeper(drive, monitor, line(QemuCommand.WAKE));
    CompletableFuture<Void> consoleRead =
        Waits.inBackground(
            "guest-console",
            () ->
                console.read(line(QemuCommand.CONSOLE).input(), text -> onConsole(text, sleeper)));
    Waits.detach("guest-monitor", () -> monitor.read(event -> onEvent(event, monitor, sleeper)));
    CompletableFuture<Void> outputCopied = relayOutput(job);
    List<GuestChannel> channels =
        QemuCommand.CHANNELS.stream().map(name -> new GuestChannel(line(name))).toList();
    GuestRequests requests = new GuestRequests(drive, sleeper, channels, outputCopied);
    channels.forEach(each -> Waits.detach("guest-channel", () -> each.serve(requests::answer)));

    CompletableFuture<?> over =
        CompletableFuture.anyOf(
            end, requests.exited, qemu.exit(), drive.stopped(), Interruption.signalled());
    await(over, requests.started, settings, job);
    boolean exited = requests.exited.isDone();
    boolean poweredOff = exited && PowerOff.await(qemu, drive);
    boolean qemuEnded = qemu.exit().isDone();
    sleeper.abandon();
    qemu.close();
    Waits.finishes(CompletableFuture.allOf(consoleRead, outputCopied), DRAIN);

    End result = exited ? new End(Ending.EXITED, "") : explain(qemu, qemuEnded);
    List<String> warnings = console.warnings();
    if (warnings.isEmpty() && requests.kernelWarned()) {
      warnings =
          List.of("WARNING: the kernel is tainted by a warning that the console did not show");
    }
    if (result.ending != Ending.BROKEN && result.ending != Ending.INTERRUPTED) {
      qemu.messages().forEach(streams.notices());
    }
    return new Outcome(
        result.ending,
        requests.exited.getNow(ExitCode.CANNOT_RUN),
        result.problem,
        requests.booted.isDone(),
        poweredOff,
        requests.testimony(),
        warnings,
        console.tail());
  }

  /** A script's time runs from its start, so that a slow boot cannot fail it. */
  private void await(
      CompletableFuture<?> over, CompletableFuture<Void> started, GuestSettings settings, Job job) {
    long begin = System.nanoTime();
    Duration limit = settings.timeout().isZero() ? FOR_EVER : settings.timeout();
    if (!Waits.finishes(CompletableFuture.anyOf(over, started), limit)) {
      timeOut(limit, " before the guest was up");
    } else if (!over.isDone()) {
      relayInput(job);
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
    end.complete(
        new End(Ending.TIMED_OUT, "timed out after " + Units.formatNanos(limit.toNanos()) + when));
  }

  private End explain(QemuProcess qemu, boolean qemuEnded) {
    // Ctrl-C reaches QEMU too, which may end before the JVM hears of it.
    boolean signalled = qemuEnded && qemu.wasSignalled();
    if (Waits.finishes(Interruption.signalled(), Duration.ofMillis(signalled ? 500 : 0))) {
      return new End(Ending.INTERRUPTED, "interrupted");
    }
    if (drive.stopped().isDone()) {
      String cause = drive.stopped().handle((_, failure) -> ": " + failure).join();
      return new End(Ending.BROKEN, "the drive died" + cause);
    }
    if (end.isDone()) {
      return end.join();
    }
    if (signalled || qemu.exit().join().exitValue() != 0) {
      return new End(Ending.BROKEN, qemu.describeDeath());
    }
    String panic =
        console.warnings().stream()
            .filter(warning -> warning.startsWith("Kernel panic"))
            .findFirst()
            .orElse("the guest powered off or rebooted before its command had ended");
    return new End(Ending.GUEST_DIED, panic);
  }

  private CompletableFuture<Void> relayOutput(Job job) {
    return job.terminal() != null
        ? relay(QemuCommand.TERMINAL, streams.out())
        : CompletableFuture.allOf(
            relay(QemuCommand.STDOUT, streams.out()), relay(QemuCommand.STDERR, streams.err()));
  }

  private CompletableFuture<Void> relay(String name, OutputStream to) {
    return Waits.inBackground(
        "guest-" + name,
        () -> {
          if (!MarkedOutput.copy(line(name).input(), to, endMark)) {
            end.complete(new End(Ending.OUTPUT_CLOSED, "cannot write the command's " + name));
          }
        });
  }

  /** Not before the job starts: a serial port drops what comes while it is closed. */
  private void relayInput(Job job) {
    Line to = line(job.terminal() != null ? QemuCommand.TERMINAL : QemuCommand.STDIN);
    Waits.detach(
        "guest-stdin",
        () -> {
          try {
            streams.in().transferTo(to.output());
          } finally {
            if (job.terminal() == null) {
              to.endOutput();
            } else {
              end.complete(new End(Ending.INTERRUPTED, "left the guest"));
            }
          }
        });
  }

  private void onConsole(String text, Sleeper sleeper) {
    streams.console().accept(text);
    String message = Console.withoutTimestamp(text);
    sleeper.onKernelMessage(message);
    if (message.startsWith(INIT_GAVE_UP)) {
      end.complete(new End(Ending.BROKEN, message.substring(INIT_GAVE_UP.length())));
    } else if (message.startsWith("---[ end Kernel panic")) {
      // Printed only when the kernel was told to stay down.
      end.complete(new End(Ending.GUEST_DIED, message.replaceAll("^---\\[ end | ]---$", "")));
    } else if (message.matches("\\w+: unknown parameter '.*' ignored")) {
      streams.notices().accept(message);
    }
  }

  private void onEvent(String event, Qmp monitor, Sleeper sleeper) {
    sleeper.onMonitorEvent(event);
    if (event.equals("STOP")) {
      // A debugger's stop is no failure, so ask which kind it is.
      Waits.detach("guest-status", () -> monitor.execute("query-status"));
    } else if (event.equals("internal-error")) {
      end.complete(
          new End(Ending.BROKEN, "QEMU stopped on an internal error; try DROWSE_ACCEL=tcg"));
    }
  }

  private Line line(String name) {
    return Objects.requireNonNull(lines.get(name));
  }

  @Override
  public void close() throws IOException {
    for (Line line : lines.values()) {
      line.close();
    }
  }
}

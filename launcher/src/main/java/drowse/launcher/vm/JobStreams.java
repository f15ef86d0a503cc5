package drowse.launcher.vm;

import drowse.launcher.IoErrors;
import drowse.launcher.guest.Job;
import drowse.launcher.host.Waits;
import drowse.launcher.qemu.Line;
import drowse.launcher.qemu.Lines;
import drowse.launcher.qemu.QemuCommand;
import drowse.launcher.vm.Outcome.Ending;
import java.io.OutputStream;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;

/** Carries a job's input and output between the user and the guest. */
final class JobStreams {
  private final Lines lines;
  private final Streams streams;
  private final boolean terminal;
  private final String endMark;
  private final Endings endings;
  private final CompletableFuture<Void> copied = new CompletableFuture<>();
  private final Semaphore marks = new Semaphore(0);

  JobStreams(Lines lines, Streams streams, Job job, String endMark, Endings endings) {
    this.lines = lines;
    this.streams = streams;
    this.terminal = job.terminal() != null;
    this.endMark = endMark;
    this.endings = endings;
  }

  /** Starts to pass the output on. */
  void relayOutput() {
    CompletableFuture<Void> all =
        terminal
            ? relay(QemuCommand.TERMINAL, streams.out())
            : CompletableFuture.allOf(
                relay(QemuCommand.STDOUT, streams.out()), relay(QemuCommand.STDERR, streams.err()));
    var _ = all.thenRun(() -> copied.complete(null));
  }

  /** Completes once all of the job's output has been passed on. */
  CompletableFuture<Void> copied() {
    return copied;
  }

  /** Waits until each stream has been passed on up to the guest's latest mark. */
  void awaitMarks() {
    marks.acquireUninterruptibly(terminal ? 1 : 2);
  }

  /** Not before the job starts: a serial port drops what comes while it is closed. */
  void relayInput() {
    Line to = lines.get(terminal ? QemuCommand.TERMINAL : QemuCommand.STDIN);
    Waits.detach(
        "guest-stdin",
        () -> {
          try {
            streams.in().transferTo(to.output());
          } finally {
            if (terminal) {
              endings.report(Ending.INTERRUPTED, "left the guest");
            } else {
              to.endOutput();
            }
          }
        });
  }

  private CompletableFuture<Void> relay(String name, OutputStream to) {
    return Waits.inBackground(
        "guest-" + name,
        () ->
            MarkedOutput.copy(lines.get(name).input(), to, endMark, marks::release)
                .ifPresent(
                    failure ->
                        endings.report(
                            IoErrors.isBrokenPipe(failure) ? Ending.OUTPUT_CLOSED : Ending.BROKEN,
                            "cannot write the command's "
                                + name
                                + ": "
                                + IoErrors.reason(failure))));
  }
}

package drowse.launcher.vm;

import drowse.launcher.ExitCode;
import drowse.launcher.IoErrors;
import drowse.launcher.board.SleepMode;
import drowse.launcher.callers.CallerFinder;
import drowse.launcher.control.Reply;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.host.Waits;
import drowse.launcher.qemu.Lines;
import drowse.launcher.qemu.QemuCommand;
import drowse.launcher.qemu.Qmp;
import drowse.launcher.vm.Outcome.Ending;
import drowse.nvme.text.Names;
import drowse.nvme.text.Units;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Answers the requests of the guest's init and its helper, for whichever boot is running. */
final class GuestSession {
  private static final Reply DONE = new Reply(0, "", "");

  /** These two complete in the job's first boot. */
  final CompletableFuture<Void> booted = new CompletableFuture<>();

  final CompletableFuture<Void> started = new CompletableFuture<>();

  /** The command's exit code, once all of its output has been passed on. */
  final CompletableFuture<Integer> exited = new CompletableFuture<>();

  final Witness witness = new Witness();
  final ScriptProgress progress = new ScriptProgress();

  private final Hardware drive;
  private final Sleeper sleeper;
  private final Restarts restarts;
  private final JobStreams streams;
  private final Endings endings;
  private final CallerFinder callers;
  private final List<GuestChannel> channels = new ArrayList<>();
  private volatile boolean restarting;

  GuestSession(
      Hardware drive,
      Sleeper sleeper,
      Restarts restarts,
      JobStreams streams,
      Endings endings,
      CallerFinder callers) {
    this.drive = drive;
    this.sleeper = sleeper;
    this.restarts = restarts;
    this.streams = streams;
    this.endings = endings;
    this.callers = callers;
  }

  /** Starts to answer on each of the guest's channels. */
  void serve(Lines lines) {
    QemuCommand.CHANNELS.forEach(name -> channels.add(new GuestChannel(lines.get(name))));
    channels.forEach(each -> Waits.detach("guest-channel", () -> each.serve(this::answer)));
  }

  private Reply answer(List<String> words, boolean whole) throws IOException {
    try {
      return dispatch(words.getFirst(), words.subList(1, words.size()), whole);
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return Reply.error(ExitCode.BAD_INPUT, String.valueOf(e.getMessage()));
    } catch (Qmp.Refusal e) {
      endings.report(Ending.BROKEN, IoErrors.reason(e));
      throw e;
    }
  }

  private Reply dispatch(String kind, List<String> rest, boolean whole) throws IOException {
    switch (kind) {
      case "booted" -> {
        restarting = false;
        booted.complete(null);
        return new Reply(ExitCode.OK, restarts.booted(), "");
      }
      case "started" -> started.complete(null);
      case "exit" -> exit(Integer.parseInt(rest.get(0)), Long.parseLong(rest.get(1)));
      case "failed" -> witness.failed(rest.get(0) + (whole ? "" : " [...]"));
      case "skipped" -> witness.skipped(rest.get(0) + (whole ? "" : " [...]"));
      case "untestable" -> witness.untestable(rest.get(0));
      case "lacks" -> witness.lacks(rest.get(0));
      case "millis" -> {
        return new Reply(
            ExitCode.OK, Math.ceilDiv(Units.duration(rest.get(0)).toNanos(), 1_000_000) + "\n", "");
      }
      case "sleep" -> sleeper.begin(Names.parse(SleepMode.class, "mode", rest.get(0)), rest.get(1));
      case "resumed" -> {
        Optional<String> problem = sleeper.end();
        channels.forEach(channel -> Waits.detach("guest-repeat", channel::repeatLastReply));
        return replyTo(problem);
      }
      case "flush" -> {
        witness.noteTaint(Long.parseLong(rest.get(0)));
        streams.awaitMarks();
        callers.awaitMark();
      }
      case "reboot" -> {
        restarting = true;
        restarts.expectReboot();
      }
      case "power-cut" -> {
        restarting = true;
        channels.forEach(GuestChannel::forgetCallers);
        restarts.cutPower();
      }
      case "hibernate" ->
          restarts.expectHibernation(GuestSettings.parseTime(rest.get(0)), rest.get(1));
      case "thawed" -> {
        progress.forget();
        return replyTo(restarts.thawed());
      }
      case "not-resumed" ->
          endings.report(
              Ending.GUEST_DIED, "the kernel did not resume from its image on " + rest.get(0));
      case "ctl", "try-ctl" -> {
        return control(rest, whole, kind.equals("ctl"));
      }
      default -> throw new IllegalArgumentException("unknown request");
    }
    return DONE;
  }

  /** The machine has been reset, so no caller is left to hear a reply. */
  void onReset() {
    channels.forEach(GuestChannel::forgetCallers);
    if (restarting) {
      progress.forget();
    }
  }

  private void exit(int code, long taint) {
    witness.noteTaint(taint);
    streams.copied().join();
    callers.awaitMark();
    exited.complete(code);
  }

  private Reply control(List<String> words, boolean whole, boolean counts) {
    int boot = restarts.boot();
    Reply reply =
        whole ? drive.control(words) : Reply.error(ExitCode.BAD_INPUT, GuestChannel.LIMITS);
    if (reply.exitCode() != ExitCode.OK && counts && !restarting && boot == restarts.boot()) {
      String said = (reply.err() + reply.out()).strip().replaceFirst("^drowse: ", "");
      // An assertion's second line has what was so; its clues stay in the output.
      int kept = reply.exitCode() == ExitCode.FAILED ? 2 : 1;
      witness.failed(
          said.isEmpty()
              ? String.join(" ", words)
              : String.join("\n", said.lines().limit(kept).toList()));
    }
    return reply;
  }

  private static Reply replyTo(Optional<String> problem) {
    return problem.map(text -> new Reply(ExitCode.FAILED, "", text)).orElse(DONE);
  }
}

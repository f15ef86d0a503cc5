package drowse.launcher.vm;

import drowse.launcher.ExitCode;
import drowse.launcher.board.SleepMode;
import drowse.launcher.control.Reply;
import drowse.launcher.host.Waits;
import drowse.nvme.text.Names;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Answers the guest's init and its helper, and keeps what they report. */
final class GuestSession {
  private static final Reply DONE = new Reply(0, "", "");
  private static final int MOST_FAILURES = 100;

  /** The kernel's taint flags for an oops and for a warning. */
  private static final long OOPS_OR_WARNING = 1 << 7 | 1 << 9;

  final CompletableFuture<Void> booted = new CompletableFuture<>();
  final CompletableFuture<Void> started = new CompletableFuture<>();

  /** The command's exit code, once all of its output has been passed on. */
  final CompletableFuture<Integer> exited = new CompletableFuture<>();

  private final Hardware drive;
  private final Sleeper sleeper;
  private final List<GuestChannel> channels;
  private final CompletableFuture<Void> outputCopied;
  private final List<String> failures = new ArrayList<>();
  private volatile @Nullable String skipReason;
  private volatile boolean addedFault;
  private volatile boolean tainted;

  GuestSession(
      Hardware drive,
      Sleeper sleeper,
      List<GuestChannel> channels,
      CompletableFuture<Void> outputCopied) {
    this.drive = drive;
    this.sleeper = sleeper;
    this.channels = channels;
    this.outputCopied = outputCopied;
  }

  Reply answer(List<String> words) {
    List<String> rest = words.subList(1, words.size());
    try {
      switch (words.getFirst()) {
        case "booted" -> booted.complete(null);
        case "started" -> started.complete(null);
        case "exit" -> exit(Integer.parseInt(rest.get(0)), Long.parseLong(rest.get(1)));
        case "failed" -> recordFailure(rest.get(0));
        case "skipped" -> skipReason = rest.get(0);
        case "sleep" ->
            sleeper.begin(Names.parse(SleepMode.class, "mode", rest.get(0)), rest.get(1));
        case "resumed" -> {
          return resumed();
        }
        case "ctl", "try-ctl" -> {
          return control(rest, words.getFirst().equals("ctl"));
        }
        default -> throw new IllegalArgumentException("unknown request");
      }
      return DONE;
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      return new Reply(ExitCode.BAD_INPUT, "", "drowse: " + e.getMessage() + "\n");
    }
  }

  synchronized Outcome.Testimony testimony() {
    return new Outcome.Testimony(List.copyOf(failures), skipReason, addedFault);
  }

  /** Whether the kernel says that it warned, even if the console was told not to show it. */
  boolean kernelWarned() {
    return tainted;
  }

  private void exit(int code, long taint) {
    tainted = (taint & OOPS_OR_WARNING) != 0;
    outputCopied.join();
    exited.complete(code);
  }

  private Reply resumed() {
    Optional<String> problem = sleeper.end();
    channels.forEach(channel -> Waits.detach("guest-repeat", channel::repeatLastReply));
    return problem.map(text -> new Reply(ExitCode.FAILED, "", text)).orElse(DONE);
  }

  private Reply control(List<String> words, boolean counts) {
    Reply reply = drive.control(words);
    if (reply.exitCode() == ExitCode.OK) {
      if (Collections.indexOfSubList(words, List.of("fault", "add")) == 0) {
        addedFault = true;
      }
    } else if (counts) {
      String said = (reply.err() + reply.out()).strip().replaceFirst("^drowse: ", "");
      recordFailure(said.lines().findFirst().orElse(String.join(" ", words)));
    }
    return reply;
  }

  private synchronized void recordFailure(String message) {
    if (failures.size() < MOST_FAILURES) {
      failures.add(message);
    }
  }
}

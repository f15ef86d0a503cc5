package drowse.launcher.compare;

import drowse.launcher.board.Programmed;
import drowse.launcher.board.ReplayBoard;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.host.Capacity;
import drowse.launcher.host.Shell;
import drowse.launcher.workload.Workload;
import drowse.nvme.DriveStatus;
import drowse.nvme.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/** The two ways to measure cases. */
public final class Measurements {
  private Measurements() {}

  /** Boots each case once, and plays the workload against what its kernel set. */
  public static Answer byReplay(List<Case> cases, Workload workload, Consumer<String> messages) {
    Boots boots = new Boots(cases, List.of("true"), messages);
    List<Measured> measured = new ArrayList<>();
    try (ExecutorService pool = Executors.newFixedThreadPool(atOnce(cases))) {
      List<CompletableFuture<Measured>> pending =
          cases.stream()
              .map(
                  one ->
                      CompletableFuture.supplyAsync(
                          () -> learnAndReplay(one, boots, workload), pool))
              .toList();
      try {
        for (CompletableFuture<Measured> next : pending) {
          measured.add(next.join());
          messages.accept("replayed case %s of %s".formatted(measured.size(), cases.size()));
        }
      } catch (CompletionException e) {
        pending.forEach(next -> next.cancel(false));
        throw e.getCause() instanceof RuntimeException cause ? cause : e;
      }
    }
    return new Answer(
        "%s, %s commands in %s"
            .formatted(workload.name(), workload.commands(), Units.formatNanos(workload.nanos())),
        false,
        measured);
  }

  /**
   * Runs a command in each case by turns, so that a drift of the host's speed falls on all alike.
   */
  public static Answer live(
      List<Case> cases, List<String> command, int rounds, Consumer<String> messages) {
    Boots boots = new Boots(cases, command, messages);
    List<Measured> measured =
        cases.stream().map(one -> new Measured(one, new ArrayList<>())).toList();
    for (int round = 1; round <= rounds; round++) {
      for (Measured one : measured) {
        messages.accept("round %s of %s, case %s".formatted(round, rounds, one.number()));
        one.runs().add(boots.boot(one.subject()).run());
      }
    }
    return new Answer(Shell.line(command), true, measured);
  }

  public static Run replay(DriveSettings drive, Programmed programmed, Workload workload) {
    try (ReplayBoard board = new ReplayBoard(drive, programmed)) {
      DriveStatus start = board.status();
      workload.play(board.playback()::submit);
      board.playback().finish(workload.nanos());
      return new Run(start, board.status());
    }
  }

  private static Measured learnAndReplay(Case one, Boots boots, Workload workload) {
    Observer.Seen seen = boots.boot(one);
    if (seen.run().start().ioQueues() == 0) {
      throw Boots.failure(one, "the kernel did not bring the drive up");
    }
    return new Measured(one, List.of(replay(one.drive(), seen.programmed(), workload)));
  }

  private static int atOnce(List<Case> cases) {
    return cases.stream()
        .mapToInt(
            one ->
                one.drive().image() != null || one.drive().state() != null
                    ? 1
                    : Capacity.guests(one.guest().cpus(), one.guest().memoryMebibytes()))
        .min()
        .orElse(1);
  }
}

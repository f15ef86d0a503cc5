package drowse.launcher.compare;

import drowse.launcher.board.Board;
import drowse.launcher.board.Programmed;
import drowse.launcher.control.Reply;
import drowse.launcher.vm.AttachedBoard;
import drowse.launcher.vm.Hardware;
import drowse.nvme.DriveControl;
import drowse.nvme.DriveStatus;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A drive that notes how it stands when a measured command starts and ends. */
final class Observer implements Hardware {
  static final String START = "compare-start";
  static final String END = "compare-end";

  /** What was set at the start, and what the drive did from there to the end. */
  record Seen(Programmed programmed, Run run) {}

  private final AttachedBoard drive;
  private @Nullable Seen seen;

  Observer(AttachedBoard drive) {
    this.drive = drive;
  }

  synchronized Optional<Seen> seen() {
    return Optional.ofNullable(seen);
  }

  @Override
  public Reply control(List<String> words) {
    if (words.equals(List.of("mark", START)) || words.equals(List.of("mark", END))) {
      note();
    }
    return drive.control(words);
  }

  @Override
  public List<String> qemuArguments() {
    return drive.qemuArguments();
  }

  @Override
  public void tell(Consumer<Board> news) {
    drive.tell(news);
  }

  @Override
  public List<DriveStatus> statuses() {
    return drive.statuses();
  }

  @Override
  public boolean obstructsHost() {
    return drive.obstructsHost();
  }

  @Override
  public Optional<String> trouble() {
    return drive.trouble();
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return drive.stopped();
  }

  /** A command that reboots starts again, and is measured from its first start. */
  private synchronized void note() {
    DriveStatus now = drive.running().call(DriveControl::status);
    seen =
        seen == null
            ? new Seen(drive.running().programmed(), new Run(now, now))
            : new Seen(seen.programmed, new Run(seen.run.start(), now));
  }
}

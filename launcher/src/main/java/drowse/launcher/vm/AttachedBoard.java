package drowse.launcher.vm;

import drowse.launcher.CannotRunException;
import drowse.launcher.board.Board;
import drowse.launcher.control.Reply;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.events.RuleBreak;
import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.qemu.QemuArguments;
import drowse.launcher.qemu.QemuCommand;
import drowse.launcher.qemu.Workspace;
import drowse.nvme.DriveStatus;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Drowse's drives, served in a boot's workspace. */
public record AttachedBoard(Board running) implements Hardware, AutoCloseable {
  public static AttachedBoard start(
      DriveSettings settings, Workspace workspace, Consumer<String> messages) {
    return start(settings, workspace, null, messages);
  }

  /** The same, with a control socket for the host. */
  public static AttachedBoard start(
      DriveSettings settings,
      Workspace workspace,
      @Nullable Path control,
      Consumer<String> messages) {
    return new AttachedBoard(Board.start(settings, workspace.driveSocket(), control, messages));
  }

  /** The QEMU command that a boot would run, for a shell. */
  public static String dryRun(Guest guest, GuestSettings settings, DriveSettings drives) {
    return QemuCommand.example(
        guest,
        settings,
        socket -> QemuArguments.hardware(drives.platform(), Board.sockets(drives, socket)));
  }

  public List<RuleBreak> firstBreaks() {
    return running.firstBreaks();
  }

  @Override
  public List<String> qemuArguments() {
    return QemuArguments.hardware(running.platform(), running.sockets());
  }

  @Override
  public Reply control(List<String> words) {
    return running.control(words);
  }

  @Override
  public void tell(Consumer<Board> news) {
    news.accept(running);
  }

  @Override
  public List<DriveStatus> statuses() {
    try {
      return running.statuses();
    } catch (CannotRunException _) {
      return List.of();
    }
  }

  @Override
  public boolean obstructsHost() {
    try {
      return running.obstructsHost();
    } catch (CannotRunException _) {
      return false;
    }
  }

  @Override
  public Optional<String> trouble() {
    return running.trouble();
  }

  @Override
  public CompletableFuture<Void> stopped() {
    return running.stopped();
  }

  @Override
  public void close() {
    running.close();
  }
}

package drowse.launcher.vm;

import drowse.launcher.CannotRunException;
import drowse.launcher.board.Board;
import drowse.launcher.control.Reply;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.qemu.QemuArguments;
import drowse.launcher.qemu.Workspace;
import drowse.nvme.DriveControl;
import drowse.nvme.DriveStatus;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Drowse's drive, served in a boot's workspace. */
public record AttachedBoard(Board running, Path socket) implements Hardware, AutoCloseable {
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
    Path socket = workspace.driveSocket();
    return new AttachedBoard(Board.start(settings, socket, control, messages), socket);
  }

  @Override
  public List<String> qemuArguments() {
    return QemuArguments.hardware(running.platform(), socket);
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
  public Optional<DriveStatus> status() {
    try {
      return Optional.of(running.call(DriveControl::status));
    } catch (CannotRunException _) {
      return Optional.empty();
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

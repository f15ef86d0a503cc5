package drowse.launcher.vm;

import drowse.launcher.ExitCode;
import drowse.launcher.board.Board;
import drowse.launcher.control.Reply;
import drowse.nvme.DriveStatus;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** A guest's drive and the port above it: Drowse's own, or one of QEMU's to compare it with. */
public interface Hardware {
  /** Arguments that add the port and the drive to the machine. */
  List<String> qemuArguments();

  /** Answers {@code drowse ctl}. */
  default Reply control(List<String> words) {
    return new Reply(ExitCode.BAD_INPUT, "", "drowse: this drive is not Drowse's\n");
  }

  /** Tells the board of something outside it, such as the guest's sleep. */
  default void tell(Consumer<Board> news) {}

  /** Each drive at this instant, if they can tell. */
  default List<DriveStatus> statuses() {
    return List.of();
  }

  /** Whether a fault may keep a correct guest waiting. */
  default boolean obstructsHost() {
    return false;
  }

  /** How the host failed the drive, if it did; the guest cannot be blamed for what followed. */
  default Optional<String> trouble() {
    return Optional.empty();
  }

  /** Completes if the drive ends while the guest runs. */
  default CompletableFuture<Void> stopped() {
    return new CompletableFuture<>();
  }
}

package drowse.launcher.vm;

import drowse.launcher.ExitCode;
import drowse.launcher.control.Reply;
import drowse.nvme.DriveControl;
import drowse.nvme.DriveStatus;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** The drive in a guest's root port: Drowse's own, or one of QEMU's to compare it with. */
public interface Hardware {
  /** Arguments that put a device on the bus {@link QemuArguments#PORT}. */
  List<String> qemuArguments();

  /** Answers {@code drowse ctl}. */
  default Reply control(List<String> words) {
    return new Reply(ExitCode.BAD_INPUT, "", "drowse: this drive is not Drowse's\n");
  }

  /** Tells the drive of something outside it, such as the guest's sleep. */
  default void apply(Consumer<DriveControl> action) {}

  /** The drive at this instant, if it can tell. */
  default Optional<DriveStatus> status() {
    return Optional.empty();
  }

  /** Completes if the drive ends while the guest runs. */
  default CompletableFuture<Void> stopped() {
    return new CompletableFuture<>();
  }
}

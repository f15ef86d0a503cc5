package drowse.launcher.vm;

import drowse.launcher.host.Interruption;
import drowse.launcher.qemu.QemuProcess;
import drowse.nvme.DriveStatus;
import drowse.nvme.registers.ControllerState;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Waits for a guest to power off, for as long as that is getting anywhere. */
final class PowerOff {
  private static final Duration STEP = Duration.ofMillis(500);

  /** Linux waits at most a minute for an admin command, and for a shutdown. */
  private static final Duration PATIENCE = Duration.ofSeconds(75);

  /** A hang proves nothing then, so it is not worth a long wait. */
  private static final Duration WITH_A_FAULT_IN_THE_WAY = Duration.ofSeconds(5);

  /** A program that is left writing would otherwise keep the wait alive. */
  private static final Duration LIMIT = Duration.ofMinutes(10);

  private record Progress(long writes, ControllerState controller) {}

  private PowerOff() {}

  /** Whether QEMU ended by itself. */
  static boolean await(QemuProcess qemu, Hardware drive, Stopwatch stopwatch) {
    CompletableFuture<?> over =
        CompletableFuture.anyOf(qemu.exit(), drive.stopped(), Interruption.signalled());
    await(step -> stopwatch.finishes(over, step), drive::statuses, drive::obstructsHost);
    return qemu.exit().isDone();
  }

  /** Writes, such as the page cache's last, and a controller's change of state restart the wait. */
  static void await(
      Predicate<Duration> endsWithin,
      Supplier<List<DriveStatus>> statuses,
      BooleanSupplier obstructed) {
    List<Progress> before = List.of();
    Duration idle = Duration.ZERO;
    for (long left = LIMIT.dividedBy(STEP); left > 0 && !endsWithin.test(STEP); left--) {
      List<DriveStatus> drives = statuses.get();
      List<Progress> now =
          drives.stream()
              .map(each -> new Progress(each.counters().writes(), each.controller()))
              .toList();
      idle = now.equals(before) ? idle.plus(STEP) : Duration.ZERO;
      before = now;
      if (idle.compareTo(patience(drives, obstructed.getAsBoolean())) >= 0) {
        return;
      }
    }
  }

  private static Duration patience(List<DriveStatus> drives, boolean obstructed) {
    return obstructed
            && drives.stream().noneMatch(each -> each.controller() == ControllerState.SHUTTING_DOWN)
        ? WITH_A_FAULT_IN_THE_WAY
        : PATIENCE;
  }
}

package drowse.launcher.vm;

import drowse.launcher.host.Interruption;
import drowse.launcher.qemu.QemuProcess;
import drowse.nvme.DriveStatus;
import drowse.nvme.registers.ControllerState;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Waits for a guest to power off, for as long as that is getting anywhere. */
final class PowerOff {
  private static final Duration STEP = Duration.ofMillis(500);

  /** Linux waits at most a minute for a drive to finish shutting down. */
  private static final Duration SHUTDOWN = Duration.ofSeconds(70);

  private static final Duration HEALTHY = Duration.ofSeconds(30);
  private static final Duration FAULTY = Duration.ofSeconds(5);

  private PowerOff() {}

  /** Whether QEMU ended by itself. Writes, such as the page cache's last, restart the wait. */
  static boolean await(QemuProcess qemu, Hardware drive, Stopwatch stopwatch) {
    CompletableFuture<?> over =
        CompletableFuture.anyOf(qemu.exit(), drive.stopped(), Interruption.signalled());
    long writes = -1;
    Duration idle = Duration.ZERO;
    while (!stopwatch.finishes(over, STEP)) {
      List<DriveStatus> drives = drive.statuses();
      long now = drives.stream().mapToLong(each -> each.counters().writes()).sum();
      idle = now == writes ? idle.plus(STEP) : Duration.ZERO;
      writes = now;
      if (idle.compareTo(patience(drives)) >= 0) {
        break;
      }
    }
    return qemu.exit().isDone();
  }

  private static Duration patience(List<DriveStatus> drives) {
    if (drives.stream().anyMatch(each -> each.controller() == ControllerState.SHUTTING_DOWN)) {
      return SHUTDOWN;
    }
    return drives.stream()
            .flatMap(each -> each.faults().stream())
            .anyMatch(DriveStatus.FaultStatus::active)
        ? FAULTY
        : HEALTHY;
  }
}

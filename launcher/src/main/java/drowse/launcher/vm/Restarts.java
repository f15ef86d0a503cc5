package drowse.launcher.vm;

import drowse.launcher.host.Waits;
import drowse.launcher.qemu.Qmp;
import drowse.launcher.vm.Outcome.Ending;
import drowse.nvme.events.DriveEvent;
import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * The host's half of {@code drowse reboot} and {@code drowse suspend disk}; the guest's is
 * restart.sh. A reset or a power-off ends QEMU, except between such a request and the next boot.
 */
final class Restarts {
  private static final String DISK = "disk";
  private static final String POWER_CUT = "power-cut";

  /** The guest's or ours, and SeaBIOS's own after it. More means that the kernel cannot start. */
  private static final int MOST_RESETS = 4;

  private record Hibernation(Duration length, String swapDevice) {}

  private final Hardware drive;
  private final Qmp monitor;
  private final Endings endings;
  private final AtomicInteger resets = new AtomicInteger();
  private final CompletableFuture<Void> abandoned = new CompletableFuture<>();
  private final AtomicInteger boot = new AtomicInteger();
  private volatile boolean expected;
  private volatile boolean poweringOn;
  private volatile boolean wasOff;

  private volatile @Nullable Hibernation hibernation;

  Restarts(Hardware drive, Qmp monitor, Endings endings) {
    this.drive = drive;
    this.monitor = monitor;
    this.endings = endings;
  }

  /** A kernel has come up. Tells it which boot this is, and any device that it must resume from. */
  String booted() throws IOException {
    if (expected) {
      expect(false);
    }
    Hibernation image = hibernation;
    if (image == null) {
      boot.incrementAndGet();
    }
    return boot.get() + (image == null ? "" : " " + image.swapDevice) + "\n";
  }

  /** From 1; a resume from disk goes on with the boot that hibernated. */
  int boot() {
    return boot.get();
  }

  void expectReboot() throws IOException {
    expect(true);
  }

  /** The machine and the drive lose power at this instant, and start again. */
  void cutPower() throws IOException {
    expect(true);
    monitor.execute("stop");
    drive.tell(board -> board.failPower(POWER_CUT));
    powerOn(POWER_CUT);
  }

  void expectHibernation(Duration length, String swapDevice) throws IOException {
    hibernation = new Hibernation(length, swapDevice);
    wasOff = false;
    expect(true);
    drive.tell(board -> board.record(new DriveEvent.HostSleep(DISK, true)));
  }

  /** The kernel that meant to hibernate runs again; what was wrong with its sleep, if anything. */
  Optional<String> thawed() throws IOException {
    hibernation = null;
    expect(false);
    drive.tell(board -> board.record(new DriveEvent.HostSleep(DISK, false)));
    return wasOff
        ? Optional.empty()
        : Optional.of("the guest came back without having powered off");
  }

  void onEvent(Qmp.Event event) throws IOException {
    if (!expected) {
      if (event == Qmp.Event.SUSPEND_DISK) {
        endings.report(
            Ending.BROKEN,
            "the guest hibernated by itself; use 'drowse suspend disk', which resumes it");
      }
      return;
    }
    if (event == Qmp.Event.RESET) {
      if (resets.incrementAndGet() > MOST_RESETS) {
        endings.report(Ending.GUEST_DIED, "the guest reset again and again while it restarted");
      } else if (poweringOn) {
        poweringOn = false;
        monitor.execute("cont");
      }
    } else if (event == Qmp.Event.STOP && monitor.runState() == Qmp.RunState.SHUTDOWN) {
      onPowerOff();
    }
  }

  /** A panic would otherwise pass for the reset that is expected. */
  void onKernelMessage(String message) {
    if (expected && message.startsWith("Kernel panic")) {
      endings.report(Ending.GUEST_DIED, message);
    }
  }

  /** The job is over. */
  void abandon() {
    abandoned.complete(null);
  }

  private void onPowerOff() throws IOException {
    Hibernation image = hibernation;
    if (image == null || wasOff) {
      endings.report(Ending.GUEST_DIED, "the guest powered off while it restarted");
      return;
    }
    wasOff = true;
    drive.tell(board -> board.cutPower("S4"));
    if (!Waits.finishes(abandoned, image.length)) {
      powerOn("S4");
    }
  }

  /** QEMU resets in its own time, and only then can the processors go on. */
  private void powerOn(String cause) throws IOException {
    drive.tell(board -> board.restorePower(cause));
    poweringOn = true;
    monitor.execute("system_reset");
  }

  private void expect(boolean restart) throws IOException {
    expected = restart;
    resets.set(0);
    var _ =
        monitor.execute(
            "set-action",
            Map.of(
                "reboot",
                restart ? "reset" : "shutdown",
                "shutdown",
                restart ? "pause" : "poweroff"));
  }
}

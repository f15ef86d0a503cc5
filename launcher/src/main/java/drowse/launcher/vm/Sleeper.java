package drowse.launcher.vm;

import drowse.launcher.board.SleepMode;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.host.Waits;
import drowse.launcher.qemu.Line;
import drowse.launcher.qemu.Qmp;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.text.Names;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The host's half of {@code drowse suspend}: waits until the guest is really asleep, lets the time
 * pass, and wakes it. The guest's half is suspend.sh.
 */
final class Sleeper {

  private static final Duration WAKE_AGAIN = Duration.ofSeconds(2);

  private final Hardware drive;
  private final Qmp monitor;
  private final Line wakeLine;
  private volatile @Nullable Nap nap;
  private volatile boolean abandoned;
  private volatile boolean unannounced;

  private static final class Nap {
    final SleepMode mode;
    final Duration length;
    final CompletableFuture<Void> asleep = new CompletableFuture<>();
    final CompletableFuture<Void> awake = new CompletableFuture<>();
    final CompletableFuture<Void> over = new CompletableFuture<>();
    volatile boolean wokenByHost;

    Nap(SleepMode mode, Duration length) {
      this.mode = mode;
      this.length = length;
    }
  }

  Sleeper(Hardware drive, Qmp monitor, Line wakeLine) {
    this.drive = drive;
    this.monitor = monitor;
    this.wakeLine = wakeLine;
  }

  /** The guest is about to suspend. Throws {@link IllegalArgumentException} for a bad time. */
  synchronized void begin(SleepMode mode, String seconds) {
    Nap next = new Nap(mode, GuestSettings.parseTime(seconds));
    // Only a helper that was killed leaves one unfinished.
    var _ = end();
    drive.tell(board -> board.record(new DriveEvent.HostSleep(Names.of(mode), true)));
    nap = next;
    Waits.detach("guest-sleep", () -> watch(next));
  }

  /** The guest runs again; what was wrong with its sleep, if anything. */
  synchronized Optional<String> end() {
    Nap last = nap;
    if (last == null) {
      return Optional.of("no suspend was under way");
    }
    last.awake.complete(null);
    last.over.join();
    nap = null;
    drive.tell(board -> board.record(new DriveEvent.HostSleep(Names.of(last.mode), false)));
    if (!last.asleep.isDone()) {
      return Optional.of("the guest came back without having slept");
    }
    return last.wokenByHost ? Optional.empty() : Optional.of("the guest woke early, by itself");
  }

  /** Any S3 takes the board's power, whether or not the helper announced it. */
  void onEvent(Qmp.Event event) {
    if (event == Qmp.Event.SUSPEND) {
      recordUnannounced(true);
      drive.tell(board -> board.sleep(SleepMode.DEEP));
    } else if (event == Qmp.Event.WAKEUP) {
      drive.tell(board -> board.wake(SleepMode.DEEP));
      recordUnannounced(false);
    }
    observe(SleepMode.DEEP, event == Qmp.Event.SUSPEND, event == Qmp.Event.WAKEUP);
  }

  /** The kernel prints the first with every device suspended, after which no wake-up is lost. */
  void onKernelMessage(String message) {
    observe(
        SleepMode.S2IDLE,
        message.equals("PM: suspend-to-idle"),
        message.equals("PM: resume from suspend-to-idle"));
  }

  /** The boot is over. */
  void abandon() {
    abandoned = true;
    Nap last = nap;
    if (last != null) {
      last.awake.complete(null);
    }
  }

  private void recordUnannounced(boolean asleep) {
    if (asleep ? nap == null : unannounced) {
      drive.tell(board -> board.record(new DriveEvent.HostSleep(Names.of(SleepMode.DEEP), asleep)));
      unannounced = asleep;
    }
  }

  private void observe(SleepMode mode, boolean fellAsleep, boolean woke) {
    Nap current = nap;
    if (current != null && current.mode == mode) {
      if (fellAsleep) {
        current.asleep.complete(null);
      } else if (woke) {
        current.awake.complete(null);
      }
    }
  }

  private void watch(Nap current) throws IOException {
    try {
      CompletableFuture.anyOf(current.asleep, current.awake).join();
      if (current.awake.isDone()) {
        return;
      }
      if (current.mode == SleepMode.S2IDLE) {
        drive.tell(board -> board.sleep(current.mode));
      }
      current.wokenByHost = !Waits.finishes(current.awake, current.length);
      if (!abandoned) {
        drive.tell(board -> board.wake(current.mode));
        wake(current);
      }
    } finally {
      current.over.complete(null);
    }
  }

  private void wake(Nap current) throws IOException {
    if (current.mode == SleepMode.DEEP) {
      if (!current.awake.isDone()) {
        monitor.execute("system_wakeup");
      }
      return;
    }
    while (!current.awake.isDone()) {
      wakeLine.send("w");
      Waits.finishes(current.awake, WAKE_AGAIN);
    }
  }
}

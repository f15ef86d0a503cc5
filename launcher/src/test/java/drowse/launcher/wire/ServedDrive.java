package drowse.launcher.wire;

import drowse.nvme.DoorbellMode;
import drowse.nvme.Drive;
import drowse.nvme.DriveControl;
import drowse.nvme.DriveSetup;
import drowse.nvme.io.CacheLoss;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.storage.BlockStore;
import drowse.nvme.testing.DirectBus;
import drowse.pcie.time.DeviceClock;
import drowse.vfio.VfioUserServer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A drive behind a real vfio-user socket, on a hand-driven clock. */
public final class ServedDrive implements SocketBus.Clock, AutoCloseable {
  private static final long PATIENCE_NANOS = 120_000_000_000L;

  private final AtomicLong now = new AtomicLong();
  private final BlockStore store = DirectBus.memoryDisk();
  private final Drive drive;
  private final VfioUserServer server;

  public ServedDrive(DriveProfile profile, Path socket) throws IOException {
    drive =
        new Drive(
            new DriveSetup(
                profile,
                store,
                CacheLoss.NONE,
                DoorbellMode.TRAPPED,
                false,
                new DeviceClock(now::get),
                null,
                (_, _, _) -> {},
                false));
    server = VfioUserServer.listen(socket, drive, System.err::println);
  }

  /** Acts on the drive from outside the host, as {@code drowse ctl} does. */
  public void control(Consumer<DriveControl> action) {
    CompletableFuture.runAsync(() -> action.accept(drive), server).join();
  }

  /** The drive's timers run at their deadlines however late it next looks at the clock. */
  public void pass(Duration time) {
    settle();
    now.addAndGet(time.toNanos());
    settle();
  }

  @Override
  public void await(String what, BooleanSupplier condition) {
    long end = now.get() + PATIENCE_NANOS;
    for (long wait = settle(); !condition.getAsBoolean(); wait = settle()) {
      if (now.get() >= end) {
        throw new AssertionError("waited in vain for " + what);
      }
      now.addAndGet(Math.min(wait, end - now.get()));
    }
  }

  /** Lets the drive do all that is due, and returns how long until more is. */
  private long settle() {
    long wait = 0;
    while (wait == 0) {
      wait = CompletableFuture.supplyAsync(drive::poll, server).join();
    }
    return wait;
  }

  @Override
  public void close() throws IOException {
    try (store) {
      server.close();
    }
  }
}

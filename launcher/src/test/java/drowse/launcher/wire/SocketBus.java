package drowse.launcher.wire;

import drowse.nvme.DoorbellMode;
import drowse.nvme.Drive;
import drowse.nvme.DriveControl;
import drowse.nvme.DriveSetup;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.storage.BlockStore;
import drowse.nvme.testing.Bus;
import drowse.nvme.testing.DirectBus;
import drowse.pcie.LittleEndian;
import drowse.vfio.VfioUserServer;
import drowse.vfio.client.VfioUserClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** A drive behind a real vfio-user socket, on a hand-driven clock. */
public final class SocketBus implements Bus, AutoCloseable {
  private static final long PATIENCE_NANOS = 120_000_000_000L;

  private final AtomicLong now = new AtomicLong();
  private final BlockStore store = DirectBus.memoryDisk();
  private final Drive drive;
  private final VfioUserServer server;
  private final VfioUserClient client;
  private final MemorySegment memory;

  public SocketBus(DriveProfile profile, Path socket) throws IOException {
    drive =
        new Drive(
            new DriveSetup(
                profile, store, DoorbellMode.TRAPPED, now::get, null, (_, _, _) -> {}, false));
    server = VfioUserServer.listen(socket, drive, System.err::println);
    client = VfioUserClient.connect(socket);
    memory = client.addMemory(MEMORY_BASE, MEMORY_BYTES).segment();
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
  public MemorySegment memory() {
    return memory;
  }

  @Override
  public int readConfig(int offset, int bytes) {
    return read(VfioUserClient.CONFIG, offset, bytes);
  }

  @Override
  public void writeConfig(int offset, int bytes, int value) {
    write(VfioUserClient.CONFIG, offset, bytes, value);
  }

  @Override
  public int readRegister(int offset) {
    return read(VfioUserClient.BAR0, offset, 4);
  }

  @Override
  public void writeRegister(int offset, int value) {
    write(VfioUserClient.BAR0, offset, 4, value);
  }

  @Override
  public void close() throws IOException {
    try (store;
        server) {
      client.close();
    }
  }

  private int read(int region, int offset, int bytes) {
    try {
      return LittleEndian.get(client.read(region, offset, bytes), 0, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(int region, int offset, int bytes, int value) {
    byte[] data = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(value).array();
    try {
      client.write(region, offset, Arrays.copyOf(data, bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

package drowse.launcher.drive;

import drowse.nvme.testing.Bus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.QueuePair;
import drowse.nvme.testing.Request;
import drowse.pcie.LittleEndian;
import drowse.vfio.client.GuestMemory;
import drowse.vfio.client.VfioUserClient;
import drowse.vfio.client.Wire;
import io.netty.buffer.ByteBufUtil;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A host attached to a served drive, in real time. */
final class LiveBus implements Bus, AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  final VfioUserClient client;
  final GuestMemory memory;
  final NvmeHost host;
  final QueuePair io;

  /** Attaches, starts the controller and makes one pair of I/O queues. */
  LiveBus(Path socket) throws IOException {
    client = VfioUserClient.connect(socket);
    memory = client.addMemory(MEMORY_BASE, MEMORY_BYTES);
    host = new NvmeHost(this).start();
    io = host.createQueues(1, 64);
  }

  /** A write of one 512-byte block that is filled with this byte. */
  Request write(long block, int fill) {
    return host.withData(Request.blocks(0x01, block, 1), block(fill));
  }

  byte[] read(long block) {
    return host.fetch(io, Request.blocks(0x02, block, 1), 512).array();
  }

  static byte[] block(int fill) {
    byte[] data = new byte[512];
    Arrays.fill(data, (byte) fill);
    return data;
  }

  static void waitUntil(String what, BooleanSupplier condition) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > PATIENCE.toNanos()) {
        throw new AssertionError("waited in vain for " + what);
      }
      LockSupport.parkNanos(200_000);
    }
  }

  /** Throws {@link UncheckedIOException} as soon as the server is gone. */
  @Override
  public void await(String what, BooleanSupplier condition) {
    waitUntil(
        what,
        () -> {
          readRegister(NvmeHost.CSTS);
          return condition.getAsBoolean();
        });
  }

  @Override
  public MemorySegment memory() {
    return memory.segment();
  }

  @Override
  public int readConfig(int offset, int bytes) {
    return io(() -> LittleEndian.get(client.read(VfioUserClient.CONFIG, offset, bytes), 0, bytes));
  }

  @Override
  public void writeConfig(int offset, int bytes, int value) {
    put(VfioUserClient.CONFIG, offset, ByteBufUtil.getBytes(Wire.fields(value), 0, bytes));
  }

  @Override
  public int readRegister(int offset) {
    return io(() -> client.readInt(VfioUserClient.BAR0, offset));
  }

  @Override
  public void writeRegister(int offset, int value) {
    put(VfioUserClient.BAR0, offset, value);
  }

  @Override
  public void close() throws IOException {
    client.close();
  }

  private void put(int region, int offset, Object value) {
    io(
        () -> {
          client.write(region, offset, value);
          return 0;
        });
  }

  private interface Access {
    int run() throws IOException;
  }

  private static int io(Access access) {
    try {
      return access.run();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

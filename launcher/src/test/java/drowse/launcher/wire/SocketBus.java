package drowse.launcher.wire;

import drowse.nvme.testing.Bus;
import drowse.nvme.testing.NvmeHost;
import drowse.pcie.LittleEndian;
import drowse.vfio.client.GuestMemory;
import drowse.vfio.client.VfioUserClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;

/** A host's way to a drive through a real vfio-user socket. */
public class SocketBus implements Bus, AutoCloseable {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  /** How time passes for the drive while its host waits. */
  public interface Clock {
    void await(String what, BooleanSupplier condition);
  }

  public final VfioUserClient client;
  public final GuestMemory memory;
  private final Clock clock;

  /** In real time. */
  public SocketBus(Path socket) throws IOException {
    this(socket, SocketBus::waitUntil);
  }

  public SocketBus(Path socket, Clock clock) throws IOException {
    this.clock = clock;
    client = VfioUserClient.connect(socket);
    memory = client.addMemory(MEMORY_BASE, MEMORY_BYTES);
  }

  public static void waitUntil(String what, BooleanSupplier condition) {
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
    clock.await(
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
    client.close();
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

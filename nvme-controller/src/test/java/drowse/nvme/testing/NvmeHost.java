package drowse.nvme.testing;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A small NVMe driver. It shares no constant with the drive, so it checks the drive's. */
public final class NvmeHost {
  public static final int CC = 0x14;
  public static final int CSTS = 0x1c;
  public static final int ENABLED = 0x46_0001;
  public static final int PAGE = 4096;

  /** Where {@link #withData} puts up to 2 MiB. */
  public static final long DATA = Bus.MEMORY_BASE + PAGE;

  private static final long PRP_LIST = Bus.MEMORY_BASE;
  private static final long FIRST_FREE = DATA + (2 << 20);

  public final Bus bus;
  public QueuePair admin;
  private long free;

  public NvmeHost(Bus bus) {
    this.bus = bus;
  }

  /** Resets the controller if it runs, enables it and waits until it is ready. */
  public NvmeHost start() {
    enable();
    bus.await("CSTS.RDY", () -> (bus.readRegister(CSTS) & 1) == 1);
    return this;
  }

  /** Like {@link #start}, without the wait. It frees all that {@link #allocate} gave out. */
  public void enable() {
    bus.writeConfig(0x04, 2, 0x06);
    bus.writeRegister(CC, 0);
    free = FIRST_FREE;
    enable(newPair(0, 32));
  }

  /** Only sets the admin queues and CC.EN, whatever state the controller is in. */
  public void enable(QueuePair queues) {
    admin = queues;
    bus.writeRegister(0x24, (admin.size - 1) * 0x1_0001);
    writeAddress(0x28, admin.submissions);
    writeAddress(0x30, admin.completions);
    bus.writeRegister(CC, ENABLED);
  }

  public void shutDown() {
    bus.writeRegister(CC, ENABLED | 1 << 14);
    bus.await("CSTS.SHST", () -> (bus.readRegister(CSTS) >> 2 & 3) == 2);
  }

  /** Creates an I/O queue pair that interrupts on the vector of its own number. */
  public QueuePair createQueues(int id, int size) {
    QueuePair pair = newPair(id, size);
    pair.creation().forEach(request -> admin.run(request).ok());
    return pair;
  }

  /** Whole pages of the host's memory, by bus address. */
  public long allocate(int bytes) {
    long address = free;
    free += (long) Math.ceilDiv(bytes, PAGE) * PAGE;
    return address;
  }

  /** A little-endian view of the host's memory. */
  public ByteBuffer view(long address, int bytes) {
    return bus.memory()
        .asSlice(address - Bus.MEMORY_BASE, bytes)
        .asByteBuffer()
        .order(ByteOrder.LITTLE_ENDIAN);
  }

  /** Copies data to {@link #DATA} and points the request at it. */
  public Request withData(Request request, byte[] data) {
    view(DATA, data.length).put(data);
    ByteBuffer list = view(PRP_LIST, PAGE);
    for (int at = PAGE; at < data.length; at += PAGE) {
      list.putLong(DATA + at);
    }
    return request.pointers(DATA, data.length > 2 * PAGE ? PRP_LIST : DATA + PAGE);
  }

  /** Runs a command that must succeed, and returns a little-endian copy of its data. */
  public ByteBuffer fetch(QueuePair queue, Request request, int bytes) {
    byte[] data = new byte[bytes];
    Arrays.fill(data, (byte) 0xa5);
    queue.run(withData(request, data)).ok();
    view(DATA, bytes).get(data);
    return ByteBuffer.wrap(data).order(ByteOrder.LITTLE_ENDIAN);
  }

  public ByteBuffer identifyController() {
    return fetch(admin, Request.identify(1, 0), PAGE);
  }

  public ByteBuffer log(int id, int bytes) {
    return fetch(admin, Request.getLog(id, bytes), bytes);
  }

  public Result setFeature(int id, int value) {
    return admin.run(Request.setFeature(id, value));
  }

  public int getFeature(int id) {
    return admin.run(Request.getFeature(id)).ok().dword0();
  }

  /** Enables APST with these entries, each as {@code millis << 8 | target << 3}. */
  public Result setApst(int... entries) {
    ByteBuffer table = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);
    Arrays.stream(entries).forEach(table::putLong);
    return admin.run(withData(Request.setFeature(0x0c, 1), table.array()));
  }

  /** The config space offset of a capability. */
  public int capability(int id) {
    for (int at = bus.readConfig(0x34, 1); at != 0; at = bus.readConfig(at + 1, 1)) {
      if (bus.readConfig(at, 1) == id) {
        return at;
      }
    }
    throw new AssertionError("no capability 0x" + Integer.toHexString(id));
  }

  private QueuePair newPair(int id, int size) {
    return new QueuePair(bus, id, size, allocate(size * 64), allocate(size * 16));
  }

  private void writeAddress(int offset, long address) {
    bus.writeRegister(offset, (int) address);
    bus.writeRegister(offset + 4, (int) (address >>> 32));
  }
}

package drowse.launcher.bench;

import static drowse.vfio.client.VfioUserClient.BAR0;
import static drowse.vfio.client.VfioUserClient.CONFIG;
import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import drowse.vfio.client.GuestMemory;
import drowse.vfio.client.VfioUserClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The least NVMe driver that can load any vfio-user drive: one I/O queue on namespace 1. */
final class LoadGenerator implements AutoCloseable {
  static final int PAGE = 4096;
  static final int MAX_DEPTH = 32;
  static final int MAX_TRANSFER = 128 << 10;
  static final int WRITE = 0x01;
  static final int READ = 0x02;

  private static final int PCI_COMMAND = 4;
  private static final short MEMORY_AND_BUS_MASTER = 0x6;
  private static final int CC = 0x14;
  private static final int CSTS = 0x1c;
  private static final int AQA = 0x24;
  private static final int ASQ = 0x28;
  private static final int ACQ = 0x30;
  private static final int DOORBELLS = 0x1000;
  private static final int ENABLE_WITH_USUAL_ENTRY_SIZES = 0x46_0001;

  private static final int CREATE_SQ = 0x01;
  private static final int CREATE_CQ = 0x05;
  private static final int IDENTIFY = 0x06;
  private static final int SET_FEATURES = 0x09;
  private static final int POWER_MANAGEMENT = 0x02;
  private static final int NUMBER_OF_QUEUES = 0x07;
  private static final int POWER_MEASUREMENT = 0x25;
  private static final long CONTIGUOUS = 1;

  private static final int CONTROLLER = 1;
  private static final int NPSS = 263;
  private static final int DESCRIPTORS = 2048;
  private static final int NON_OPERATIONAL = 0x2;

  // The guest memory: both queue pairs, then a PRP list and a buffer for each tag.
  private static final long BASE = 1L << 32;
  private static final long IO_QUEUES = QueuePair.SIZE;
  private static final long PRP_LISTS = IO_QUEUES + QueuePair.SIZE;
  private static final long BUFFERS = PRP_LISTS + (long) MAX_DEPTH * PAGE;
  private static final long MEMORY_SIZE = 8 << 20;

  record SleepState(int number, int entryMicros, int exitMicros) {}

  private final VfioUserClient client;
  private final MemorySegment memory;
  private final QueuePair admin;
  private final QueuePair io;
  private final int blockShift;
  private final long capacity;

  LoadGenerator(Path socket) throws IOException, InterruptedException {
    client = VfioUserClient.connect(socket);
    GuestMemory ram = client.addSealedMemory(BASE, MEMORY_SIZE);
    memory = ram.segment();
    QueuePair.Doorbells doorbells = findDoorbells();
    admin = new QueuePair(0, memory.asSlice(0, QueuePair.SIZE), doorbells);
    io = new QueuePair(1, memory.asSlice(IO_QUEUES, QueuePair.SIZE), doorbells);
    enable();
    createIoQueues();

    admin(IDENTIFY, 1, BASE + BUFFERS, 0, 0);
    int format = memory.get(JAVA_BYTE, BUFFERS + 26) & 0xf;
    blockShift = memory.get(JAVA_BYTE, BUFFERS + 128 + 4L * format + 2);
    capacity = memory.get(JAVA_LONG, BUFFERS) << blockShift;
  }

  long capacity() {
    return capacity;
  }

  QueuePair io() {
    return io;
  }

  /** Lays out the buffers back to back for transfers of this size. */
  void prepareBuffers(int size) {
    for (int tag = 0; tag < MAX_DEPTH; tag++) {
      for (int page = 1; page < size / PAGE; page++) {
        long address = BASE + bufferOffset(tag, size) + (long) page * PAGE;
        memory.set(JAVA_LONG, PRP_LISTS + (long) tag * PAGE + (page - 1L) * Long.BYTES, address);
      }
    }
  }

  MemorySegment buffer(int tag, int size) {
    return memory.asSlice(bufferOffset(tag, size), size);
  }

  /** Adds a read or write of one page, or of three or more, to the I/O queue. */
  void add(int opcode, int tag, long position, int size) {
    long list = size == PAGE ? 0 : BASE + PRP_LISTS + (long) tag * PAGE;
    long buffer = BASE + bufferOffset(tag, size);
    io.add(opcode, tag, 1, buffer, list, position >> blockShift, (size >> blockShift) - 1);
  }

  void readFirstPage() {
    add(READ, 0, 0, PAGE);
    io.complete();
  }

  void setPowerState(int state) {
    admin(SET_FEATURES, 0, 0, POWER_MANAGEMENT, state);
  }

  /** Starts a power measurement that has no stop timer. */
  void startMeasurement() {
    admin(SET_FEATURES, 0, 0, POWER_MEASUREMENT, 1);
  }

  /** The non-operational states, as Identify advertises them. */
  List<SleepState> sleepStates() {
    admin(IDENTIFY, 0, BASE + BUFFERS, CONTROLLER, 0);
    List<SleepState> states = new ArrayList<>();
    for (int state = 0; state <= memory.get(JAVA_BYTE, BUFFERS + NPSS); state++) {
      MemorySegment descriptor = memory.asSlice(BUFFERS + DESCRIPTORS + 32L * state);
      if ((descriptor.get(JAVA_BYTE, 3) & NON_OPERATIONAL) != 0) {
        states.add(new SleepState(state, descriptor.get(JAVA_INT, 4), descriptor.get(JAVA_INT, 8)));
      }
    }
    return states;
  }

  private static long bufferOffset(int tag, int size) {
    return BUFFERS + (long) tag * size;
  }

  private QueuePair.Doorbells findDoorbells() throws IOException {
    for (VfioUserClient.Area area : client.mapAreas(BAR0)) {
      if (area.offset() == DOORBELLS) {
        MemorySegment mapped = area.memory();
        return (doorbell, value) -> {
          VarHandle.releaseFence();
          mapped.setAtIndex(JAVA_INT, doorbell, value);
        };
      }
    }
    return (doorbell, value) -> {
      try {
        client.post(BAR0, DOORBELLS + 4L * doorbell, value);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  private void enable() throws IOException, InterruptedException {
    client.write(CONFIG, PCI_COMMAND, MEMORY_AND_BUS_MASTER);
    client.write(BAR0, CC, 0);
    awaitReady(0);
    client.write(BAR0, AQA, (QueuePair.ENTRIES - 1) * 0x1_0001);
    client.write(BAR0, ASQ, BASE);
    client.write(BAR0, ACQ, BASE + PAGE);
    client.write(BAR0, CC, ENABLE_WITH_USUAL_ENTRY_SIZES);
    awaitReady(1);
  }

  private void awaitReady(int ready) throws IOException, InterruptedException {
    for (int tries = 0; (client.readInt(BAR0, CSTS) & 1) != ready; tries++) {
      if (tries == 3000) {
        throw new IOException("CSTS.RDY did not become " + ready);
      }
      Thread.sleep(10);
    }
  }

  private void createIoQueues() {
    int idAndSize = 1 | (QueuePair.ENTRIES - 1) << 16;
    admin(SET_FEATURES, 0, 0, NUMBER_OF_QUEUES, 0);
    admin(CREATE_CQ, 0, BASE + IO_QUEUES + PAGE, idAndSize, CONTIGUOUS);
    admin(CREATE_SQ, 0, BASE + IO_QUEUES, idAndSize, CONTIGUOUS | 1 << 16);
  }

  private void admin(int opcode, int namespace, long prp, int dword10, long dword11) {
    admin.add(opcode, 0, namespace, prp, 0, dword10 | dword11 << 32, 0);
    admin.complete();
  }

  @Override
  public void close() throws IOException {
    client.close();
  }
}

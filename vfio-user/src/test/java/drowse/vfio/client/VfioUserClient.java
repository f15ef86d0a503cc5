package drowse.vfio.client;

import static drowse.vfio.client.Wire.fields;

import drowse.vfio.linux.Descriptor;
import drowse.vfio.linux.EventFd;
import drowse.vfio.linux.Mapping;
import drowse.vfio.linux.PollSet;
import drowse.vfio.protocol.MessageHeader;
import drowse.vfio.protocol.MessageType;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * Plays QEMU's part against any vfio-user server, for tests and benchmarks. A refused request
 * throws {@link ErrorReply}. Closing releases all the memory and eventfds that it handed out.
 */
public final class VfioUserClient implements AutoCloseable {
  public static final int BAR0 = 0;
  public static final int CONFIG = 7;
  public static final int INTX = 0;
  public static final int MSIX = 2;
  public static final int DMA_READ = 1;
  public static final int DMA_READ_WRITE = 3;

  private static final int REGION_INFO_SIZE = 32;
  private static final int REGION_HAS_CAPS = 0x8;
  private static final int ASSIGN_EVENTFDS = 0x24;
  private static final String CAPABILITIES =
      "{\"capabilities\":{\"max_msg_fds\":16,\"write_multiple\":true}}\0";

  /** Part of a region, mapped into this process. */
  public record Area(long offset, MemorySegment memory) {}

  private final Wire wire;
  private final Deque<Runnable> releases = new ArrayDeque<>();

  private VfioUserClient(Wire wire) {
    this.wire = wire;
  }

  /** Connects and negotiates the version. */
  public static VfioUserClient connect(Path socket) throws IOException {
    Wire wire = new Wire(socket);
    try {
      wire.call(MessageType.VERSION, fields((short) 0, (short) 1, CAPABILITIES));
    } catch (IOException | ErrorReply e) {
      wire.close();
      throw e;
    }
    return new VfioUserClient(wire);
  }

  public Wire wire() {
    return wire;
  }

  /** Allocates zeroed memory and maps it for the server to read and write. */
  public GuestMemory addMemory(long address, long size) throws IOException {
    return lend(new GuestMemory(address, size));
  }

  /** Memory whose size is sealed, as QEMU's memory-backend-memfd has it. */
  public GuestMemory addSealedMemory(long address, long size) throws IOException {
    GuestMemory memory = new GuestMemory(address, size);
    memory.file().sealSize();
    return lend(memory);
  }

  private GuestMemory lend(GuestMemory memory) throws IOException {
    releases.push(memory::close);
    map(memory.address(), memory.segment().byteSize(), DMA_READ_WRITE, 0, memory.file());
    return memory;
  }

  public void map(long address, long size, int flags, long fileOffset, Descriptor... file)
      throws IOException {
    wire.call(MessageType.DMA_MAP, fields(32, flags, fileOffset, address, size), file);
  }

  public void unmap(long address, long size) throws IOException {
    wire.call(MessageType.DMA_UNMAP, fields(24, 0, address, size));
  }

  public byte[] read(int region, long offset, int count) throws IOException {
    ByteBuf reply = wire.call(MessageType.REGION_READ, fields(offset, region, count)).payload();
    byte[] data = new byte[count];
    reply.getBytes(16, data);
    return data;
  }

  public int readInt(int region, long offset) throws IOException {
    return Unpooled.wrappedBuffer(read(region, offset, Integer.BYTES)).readIntLE();
  }

  public long readLong(int region, long offset) throws IOException {
    return Unpooled.wrappedBuffer(read(region, offset, Long.BYTES)).readLongLE();
  }

  /** Writes a Short, Integer, Long or byte[] and waits for the reply. */
  public void write(int region, long offset, Object value) throws IOException {
    wire.call(MessageType.REGION_WRITE, access(region, offset, value));
  }

  /** As {@link #write}, but asks for no reply, as QEMU does for a BAR. */
  public void post(int region, long offset, Object value) throws IOException {
    wire.send(MessageType.REGION_WRITE, MessageHeader.NO_REPLY, access(region, offset, value));
  }

  private static ByteBuf access(int region, long offset, Object value) {
    ByteBuf data = fields(value);
    return fields(offset, region, data.readableBytes()).writeBytes(data);
  }

  /** Maps the region's sparse-mmap areas; there are none if it cannot be mapped. */
  public List<Area> mapAreas(int region) throws IOException {
    Wire.Message reply = wire.call(MessageType.GET_REGION_INFO, fields(1024, 0, region, 0, 0L, 0L));
    ByteBuf info = reply.payload();
    List<Area> areas = new ArrayList<>();
    if ((info.getIntLE(4) & REGION_HAS_CAPS) != 0) {
      long base = info.getLongLE(24);
      info.readerIndex(REGION_INFO_SIZE + 8);
      int count = info.readIntLE();
      info.skipBytes(Integer.BYTES);
      for (int i = 0; i < count; i++) {
        long offset = info.readLongLE();
        Mapping mapping =
            Mapping.of(reply.descriptors().getFirst(), base + offset, info.readLongLE(), true);
        releases.push(mapping::close);
        areas.add(new Area(offset, mapping.memory()));
      }
    }
    reply.descriptors().forEach(Descriptor::close);
    return areas;
  }

  /** Gives a vector of {@link #INTX} or {@link #MSIX} a new eventfd. */
  public EventFd addInterrupt(int index, int vector) throws IOException {
    EventFd event = EventFd.create();
    releases.push(event::close);
    setIrqs(ASSIGN_EVENTFDS, index, vector, 1, event.descriptor());
    return event;
  }

  public void setIrqs(int flags, int index, int start, int count, Descriptor... events)
      throws IOException {
    wire.call(MessageType.SET_IRQS, fields(20, flags, index, start, count), events);
  }

  /** Waits for an interrupt and returns how many came; zero if none did in time. */
  public static long awaitInterrupt(EventFd event, Duration timeout) {
    PollSet polls = new PollSet(1);
    polls.watch(0, event.descriptor().number(), PollSet.READABLE);
    polls.await(timeout.toNanos());
    return event.take();
  }

  public void reset() throws IOException {
    wire.call(MessageType.DEVICE_RESET, fields());
  }

  @Override
  public void close() throws IOException {
    try (wire) {
      while (!releases.isEmpty()) {
        releases.pop().run();
      }
    }
  }
}

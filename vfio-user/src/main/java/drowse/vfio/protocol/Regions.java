package drowse.vfio.protocol;

import drowse.pcie.PcieFunction;
import drowse.pcie.SharedWindow;
import drowse.vfio.linux.Descriptor;
import drowse.vfio.linux.ErrnoException;
import io.netty.buffer.ByteBuf;
import org.jspecify.annotations.Nullable;

/** The function's BARs and config space; serves GET_REGION_INFO, reads and writes. */
final class Regions {
  /** Six BARs, the ROM, config space and VGA. */
  static final int COUNT = 9;

  private static final int BAR_COUNT = 6;
  private static final int CONFIG = 7;

  private static final int INFO_SIZE = 32;
  private static final int READ_AND_WRITE = 0x3;
  private static final int MMAP = 0x4;
  private static final int CAPS = 0x8;
  private static final int SPARSE_MMAP_ID = 1;
  private static final int SPARSE_MMAP_VERSION = 1;
  private static final int SPARSE_MMAP_SIZE = 32;

  private static final int ACCESS_SIZE = 16;
  private static final int MULTI_DATA_SIZE = 8;
  private static final int MULTI_ENTRY_SIZE = ACCESS_SIZE + MULTI_DATA_SIZE;

  private record Access(long offset, int region, int count) {}

  private final PcieFunction function;
  private final @Nullable WindowFile windowFile;

  Regions(PcieFunction function, @Nullable WindowFile windowFile) {
    this.function = function;
    this.windowFile = windowFile;
  }

  /** Returns the descriptor through which the region can be mapped, if it can. */
  @Nullable Descriptor describe(Request request, ByteBuf reply) throws ErrnoException {
    ByteBuf payload = request.payloadAfterArgsz(INFO_SIZE);
    long room = payload.getUnsignedIntLE(0);
    int region = readRegion(payload.skipBytes(Integer.BYTES));
    long size = size(region);
    if (windowFile == null || windowFile.window().bar() != region) {
      writeInfo(reply, INFO_SIZE, size == 0 ? 0 : READ_AND_WRITE, region);
      return null;
    }
    int needed = INFO_SIZE + SPARSE_MMAP_SIZE;
    if (room < needed) {
      // QEMU rejects CAPS without the capability. It asks again with more room.
      writeInfo(reply, needed, READ_AND_WRITE | MMAP, region);
    } else {
      writeInfo(reply, needed, READ_AND_WRITE | MMAP | CAPS, region);
      writeSparseMmap(reply, windowFile.window());
    }
    return windowFile.descriptor();
  }

  private void writeInfo(ByteBuf reply, int argsz, int flags, int region) {
    int capabilityOffset = (flags & CAPS) == 0 ? 0 : INFO_SIZE;
    long offsetInFile = 0;
    reply.writeIntLE(argsz).writeIntLE(flags).writeIntLE(region).writeIntLE(capabilityOffset);
    reply.writeLongLE(size(region)).writeLongLE(offsetInFile);
  }

  private static void writeSparseMmap(ByteBuf reply, SharedWindow area) {
    int nextCapability = 0;
    int areaCount = 1;
    reply.writeShortLE(SPARSE_MMAP_ID).writeShortLE(SPARSE_MMAP_VERSION).writeIntLE(nextCapability);
    reply.writeIntLE(areaCount).writeZero(Integer.BYTES);
    reply.writeLongLE(area.offset()).writeLongLE(area.size());
  }

  void read(Request request, ByteBuf reply) throws ErrnoException {
    Access access = readAccess(request, Limits.MAX_DATA_SIZE);
    byte[] data = new byte[access.count];
    if (access.count > 0 && access.region == CONFIG) {
      function.readConfig((int) access.offset, data);
    } else if (access.count > 0) {
      function.readBar(access.region, access.offset, data);
    }
    reply.writeBytes(request.payload(), 0, ACCESS_SIZE).writeBytes(data);
  }

  void write(Request request, ByteBuf reply) throws ErrnoException {
    Access access = readAccess(request, Limits.MAX_DATA_SIZE);
    if (request.payload().readableBytes() != access.count) {
      throw ErrnoException.invalid("the count is not the length of the data");
    }
    write(access, request.payload());
    reply.writeBytes(request.payload(), 0, ACCESS_SIZE);
  }

  /** Stops at the first bad entry; those before it stand. */
  void writeMany(Request request, ByteBuf reply) throws ErrnoException {
    ByteBuf payload = request.payload(Long.BYTES);
    long entries = payload.readLongLE();
    int length = payload.readableBytes();
    if (length % MULTI_ENTRY_SIZE != 0 || entries != length / MULTI_ENTRY_SIZE) {
      throw ErrnoException.invalid("the count is not the number of entries");
    }
    while (payload.isReadable()) {
      Access access = readAccess(request, MULTI_DATA_SIZE);
      write(access, payload.readSlice(MULTI_DATA_SIZE));
      // Each entry stands for a message of its own, after which the function would be polled.
      function.poll();
    }
    reply.writeLongLE(entries);
  }

  private void write(Access access, ByteBuf from) {
    byte[] data = new byte[access.count];
    from.readBytes(data);
    if (access.count > 0 && access.region == CONFIG) {
      function.writeConfig((int) access.offset, data);
    } else if (access.count > 0) {
      function.writeBar(access.region, access.offset, data);
    }
  }

  private Access readAccess(Request request, int maxCount) throws ErrnoException {
    ByteBuf payload = request.payload(ACCESS_SIZE);
    long offset = payload.readLongLE();
    int region = readRegion(payload);
    long count = payload.readUnsignedIntLE();
    if (count > maxCount || offset < 0 || offset > size(region) - count) {
      throw ErrnoException.invalid("the access is too long or outside the region");
    }
    return new Access(offset, region, (int) count);
  }

  private static int readRegion(ByteBuf payload) throws ErrnoException {
    long region = payload.readUnsignedIntLE();
    if (region >= COUNT) {
      throw ErrnoException.invalid("no such region");
    }
    return (int) region;
  }

  private long size(int region) {
    if (region == CONFIG) {
      return PcieFunction.CONFIG_SPACE_SIZE;
    }
    return region < BAR_COUNT ? function.barSize(region) : 0;
  }
}

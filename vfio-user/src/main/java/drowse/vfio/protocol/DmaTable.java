package drowse.vfio.protocol;

import drowse.vfio.linux.ErrnoException;
import drowse.vfio.linux.Mapping;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The client's maps, which never overlap; serves DMA_MAP and DMA_UNMAP. */
final class DmaTable implements AutoCloseable {
  private static final int MAP_SIZE = 32;
  private static final int UNMAP_SIZE = 24;
  private static final int UNMAP_ALL = 2;

  /** libvfio-user's "use mmap", which is what happens anyway. */
  private static final int USE_MMAP = 4;

  private final TreeMap<Long, DmaMap> byAddress = new TreeMap<>(Long::compareUnsigned);
  private final Runnable beforeUnmap;
  private long mappedBytes;

  DmaTable(Runnable beforeUnmap) {
    this.beforeUnmap = beforeUnmap;
  }

  @Nullable DmaMap find(long address) {
    Map.Entry<Long, DmaMap> below = byAddress.floorEntry(address);
    return below != null && below.getValue().contains(address) ? below.getValue() : null;
  }

  void map(Request request) throws IOException {
    ByteBuf payload = request.payloadAfterArgsz(MAP_SIZE);
    int permissions = payload.readIntLE() & ~USE_MMAP;
    long fileOffset = payload.readLongLE();
    long address = payload.readLongLE();
    long size = payload.readLongLE();
    if ((permissions & ~(DmaMap.READ | DmaMap.WRITE)) != 0 || request.descriptors().size() > 1) {
      throw ErrnoException.invalid("unknown flags or more than one descriptor");
    }
    checkFree(address, size);
    Mapping mapping = null;
    if (!request.descriptors().isEmpty()) {
      if (Long.compareUnsigned(size, Limits.MAX_MAPPED_BYTES - mappedBytes) > 0) {
        throw new ErrnoException(
            ErrnoException.ENOSPC, "more than " + (Limits.MAX_MAPPED_BYTES >> 40) + " TiB mapped");
      }
      boolean writable = (permissions & DmaMap.WRITE) != 0;
      mapping = Mapping.of(request.descriptors().getFirst(), fileOffset, size, writable);
      mappedBytes += size;
    }
    byAddress.put(address, new DmaMap(address, size, permissions, mapping));
  }

  private void checkFree(long address, long size) throws ErrnoException {
    long last = lastOf(address, size);
    Map.Entry<Long, DmaMap> below = byAddress.floorEntry(last);
    if (below != null
        && (Long.compareUnsigned(below.getKey(), address) >= 0
            || below.getValue().contains(address))) {
      throw new ErrnoException(ErrnoException.EEXIST, "the range overlaps an earlier one");
    }
    if (byAddress.size() == Limits.MAX_DMA_MAPS) {
      throw new ErrnoException(ErrnoException.ENOSPC, "more than " + Limits.MAX_DMA_MAPS + " maps");
    }
  }

  void unmap(Request request, ByteBuf reply) throws ErrnoException {
    ByteBuf payload = request.payloadAfterArgsz(UNMAP_SIZE);
    int flags = payload.readIntLE();
    long address = payload.readLongLE();
    long size = payload.readLongLE();
    if (flags == UNMAP_ALL && address == 0 && size == 0) {
      close();
    } else if (flags == 0) {
      within(address, size).forEach(this::remove);
    } else {
      throw ErrnoException.invalid("unknown flags");
    }
    reply.writeBytes(payload, 0, UNMAP_SIZE);
  }

  /** Under a virtual IOMMU, QEMU unmaps a range of many maps, or of none. It never splits one. */
  private List<DmaMap> within(long address, long size) throws ErrnoException {
    long last = lastOf(address, size);
    DmaMap atStart = find(address);
    DmaMap atEnd = find(last);
    if ((atStart != null && atStart.address() != address)
        || (atEnd != null && atEnd.address() + atEnd.size() - 1 != last)) {
      throw new ErrnoException(ErrnoException.ENOENT, "the range holds only a part of a map");
    }
    return List.copyOf(byAddress.subMap(address, true, last, true).values());
  }

  private static long lastOf(long address, long size) throws ErrnoException {
    long last = address + size - 1;
    if (size == 0 || Long.compareUnsigned(last, address) < 0) {
      throw ErrnoException.invalid("the range is empty or wraps around");
    }
    return last;
  }

  private void remove(DmaMap map) {
    beforeUnmap.run();
    byAddress.remove(map.address());
    if (map.mapping() != null) {
      map.mapping().close();
      mappedBytes -= map.size();
    }
  }

  @Override
  public void close() {
    List.copyOf(byAddress.values()).forEach(this::remove);
  }
}

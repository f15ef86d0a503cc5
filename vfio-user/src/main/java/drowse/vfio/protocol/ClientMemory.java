package drowse.vfio.protocol;

import static drowse.vfio.protocol.DmaMap.READ;
import static drowse.vfio.protocol.DmaMap.WRITE;

import drowse.pcie.DmaException;
import drowse.pcie.HostMemory;
import drowse.vfio.linux.Mapping;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The client's memory as the function reaches it. An access within one recently used map takes a
 * few comparisons and allocates nothing; all else goes through the table.
 */
final class ClientMemory implements HostMemory {
  private static final ValueLayout.OfLong QWORD =
      ValueLayout.JAVA_LONG_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);
  private static final ValueLayout.OfInt DWORD =
      ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

  /** Queues and buffers are often spread over a few maps, such as RAM below and above 4 GiB. */
  private static final int RECENT_MAPS = 4;

  private record View(
      long address, long size, int permissions, MemorySegment memory, @Nullable Mapping mapping) {
    static final View NONE = new View(0, 0, 0, MemorySegment.NULL, null);

    boolean holds(long start, long length, int access) {
      long offset = start - address;
      return offset >= 0 && offset < size && length <= size - offset && (permissions & access) != 0;
    }
  }

  private final DmaTable table = new DmaTable(this::forgetRecent);
  private final View[] recent = new View[RECENT_MAPS];
  private final MemorySegment straddling = Arena.ofAuto().allocate(Long.BYTES);
  private final Consumer<String> warnings;
  private int oldest;
  private boolean warnedOfUnsharedRam;

  ClientMemory(Consumer<String> warnings) {
    this.warnings = warnings;
    forgetRecent();
  }

  DmaTable table() {
    return table;
  }

  @Override
  public void read(long address, MemorySegment into, long offset, long length) {
    View view = recentView(address, length, READ);
    if (view != null && view.mapping != null) {
      view.mapping.copyTo(address - view.address, into, offset, length);
    } else {
      copyPiecewise(address, into, offset, length, READ);
    }
  }

  @Override
  public void write(long address, MemorySegment from, long offset, long length) {
    View view = recentView(address, length, WRITE);
    if (view != null) {
      MemorySegment.copy(from, offset, view.memory, address - view.address, length);
    } else {
      copyPiecewise(address, from, offset, length, WRITE);
    }
  }

  @Override
  public long readLong(long address) {
    View view = recentView(address, Long.BYTES, READ);
    if (view != null) {
      return view.memory.get(QWORD, address - view.address);
    }
    copyPiecewise(address, straddling, 0, Long.BYTES, READ);
    return straddling.get(QWORD, 0);
  }

  @Override
  public void writeLong(long address, long value) {
    View view = recentView(address, Long.BYTES, WRITE);
    if (view != null) {
      view.memory.set(QWORD, address - view.address, value);
    } else {
      straddling.set(QWORD, 0, value);
      copyPiecewise(address, straddling, 0, Long.BYTES, WRITE);
    }
  }

  // Fences around plain accesses, because the ordered access modes throw on an address that the
  // guest has left unaligned. An aligned one is still a single load or store.

  @Override
  public int readIntAcquire(long address) {
    View view = viewOfDword(address, READ);
    int value;
    if (view != null) {
      value = view.memory.get(DWORD, address - view.address);
    } else {
      copyPiecewise(address, straddling, 0, Integer.BYTES, READ);
      value = straddling.get(DWORD, 0);
    }
    VarHandle.acquireFence();
    return value;
  }

  @Override
  public void writeIntRelease(long address, int value) {
    View view = viewOfDword(address, WRITE);
    VarHandle.releaseFence();
    if (view != null) {
      view.memory.set(DWORD, address - view.address, value);
    } else {
      straddling.set(DWORD, 0, value);
      copyPiecewise(address, straddling, 0, Integer.BYTES, WRITE);
    }
  }

  /** Null only if the dword straddles two maps. */
  private @Nullable View viewOfDword(long address, int access) {
    View view = recentView(address, Integer.BYTES, access);
    if (view != null) {
      return view;
    }
    view = viewAt(address, access);
    return view.holds(address, Integer.BYTES, access) ? view : null;
  }

  private @Nullable View recentView(long address, long length, int access) {
    for (View view : recent) {
      if (view.holds(address, length, access)) {
        return view;
      }
    }
    return null;
  }

  /** Copies across adjacent maps, up to the first byte that may not be reached. */
  private void copyPiecewise(
      long address, MemorySegment local, long offset, long length, int access) {
    if (length < 0 || (length > 0 && Long.compareUnsigned(address + length - 1, address) < 0)) {
      throw new DmaException("the range at 0x" + Long.toHexString(address) + " wraps around");
    }
    for (long done = 0; done < length; ) {
      View view = viewAt(address + done, access);
      long start = address + done - view.address;
      long piece = Math.min(length - done, view.size - start);
      if (access == READ) {
        MemorySegment.copy(view.memory, start, local, offset + done, piece);
      } else {
        MemorySegment.copy(local, offset + done, view.memory, start, piece);
      }
      done += piece;
    }
  }

  private View viewAt(long address, int access) {
    View view = recentView(address, 1, access);
    if (view != null) {
      return view;
    }
    DmaMap map = table.find(address);
    if (map == null || !map.permits(access)) {
      String verb = access == READ ? "reading" : "writing";
      throw new DmaException("0x" + Long.toHexString(address) + " is not mapped for " + verb);
    }
    if (map.mapping() == null) {
      warnOfUnsharedRam(map);
      throw new DmaException(
          "0x" + Long.toHexString(address) + " is not in shared memory", map.permits(WRITE));
    }
    view =
        new View(
            map.address(), map.size(), map.permissions(), map.mapping().memory(), map.mapping());
    recent[oldest] = view;
    oldest = (oldest + 1) % RECENT_MAPS;
    return view;
  }

  /** A read-only map with no descriptor is a ROM, which says nothing of how RAM was set up. */
  private void warnOfUnsharedRam(DmaMap map) {
    if (map.permits(WRITE) && !warnedOfUnsharedRam) {
      warnedOfUnsharedRam = true;
      warnings.accept(
          "the guest's RAM is not shared, so the device cannot reach it: give QEMU"
              + " -object memory-backend-memfd,id=ram,size=SIZE,share=on"
              + " -machine memory-backend=ram");
    }
  }

  private void forgetRecent() {
    Arrays.fill(recent, View.NONE);
  }
}

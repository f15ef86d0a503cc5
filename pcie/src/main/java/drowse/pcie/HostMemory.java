package drowse.pcie;

import java.lang.foreign.MemorySegment;

/**
 * The host's memory by bus address. Each call translates afresh, since a host may remap at any
 * time, and throws {@link DmaException} for a range it has not mapped for that access. Values are
 * little-endian.
 */
public interface HostMemory {
  void read(long address, MemorySegment into, long offset, long length);

  void write(long address, MemorySegment from, long offset, long length);

  long readLong(long address);

  void writeLong(long address, long value);

  /** Reads a dword before any later access. */
  int readIntAcquire(long address);

  /** Writes a dword after every earlier access, as a completion's phase bit needs. */
  void writeIntRelease(long address, int value);
}

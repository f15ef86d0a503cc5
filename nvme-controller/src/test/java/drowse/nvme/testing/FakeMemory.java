package drowse.nvme.testing;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import drowse.pcie.DmaException;
import drowse.pcie.HostMemory;
import java.lang.foreign.MemorySegment;

/** One range of a host's memory. The drive's accesses outside it fail, as over a socket. */
public final class FakeMemory implements HostMemory {
  private final long base;
  private final MemorySegment bytes;
  private boolean mapped = true;

  public FakeMemory(long base, MemorySegment bytes) {
    this.base = base;
    this.bytes = bytes;
  }

  public void setMapped(boolean mapped) {
    this.mapped = mapped;
  }

  @Override
  public void read(long address, MemorySegment into, long offset, long length) {
    MemorySegment.copy(range(address, length), 0, into, offset, length);
  }

  @Override
  public void write(long address, MemorySegment from, long offset, long length) {
    MemorySegment.copy(from, offset, range(address, length), 0, length);
  }

  @Override
  public long readLong(long address) {
    return range(address, Long.BYTES).get(JAVA_LONG_UNALIGNED, 0);
  }

  @Override
  public void writeLong(long address, long value) {
    range(address, Long.BYTES).set(JAVA_LONG_UNALIGNED, 0, value);
  }

  @Override
  public int readIntAcquire(long address) {
    return range(address, Integer.BYTES).get(JAVA_INT_UNALIGNED, 0);
  }

  @Override
  public void writeIntRelease(long address, int value) {
    range(address, Integer.BYTES).set(JAVA_INT_UNALIGNED, 0, value);
  }

  private MemorySegment range(long address, long length) {
    if (!mapped || address < base || address > base + bytes.byteSize() - length) {
      throw new DmaException("nothing is mapped at 0x" + Long.toHexString(address));
    }
    return bytes.asSlice(address - base, length);
  }
}

package drowse.launcher.fuzz;

import static java.lang.foreign.ValueLayout.JAVA_INT_UNALIGNED;
import static java.lang.foreign.ValueLayout.JAVA_LONG_UNALIGNED;

import drowse.pcie.DmaException;
import drowse.pcie.HostMemory;
import java.lang.foreign.MemorySegment;

/** Guest memory from address zero, where a fuzzer's small numbers point. */
final class Ram implements HostMemory {
  static final int BYTES = 0x1_0000;

  private final MemorySegment bytes = MemorySegment.ofArray(new byte[BYTES]);
  private boolean mapped = true;

  void setMapped(boolean mapped) {
    this.mapped = mapped;
  }

  /** As the guest sees it, whatever is mapped for the drive. */
  MemorySegment at(long address) {
    return bytes.asSlice(address);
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
    if (!mapped || address < 0 || address > BYTES - length) {
      throw new DmaException("not mapped");
    }
    return bytes.asSlice(address, length);
  }
}

package drowse.nvme.storage;

import drowse.pcie.HostMemory;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** A disk in memory that costs only the pages written to it. */
public final class SparseMemory implements BlockStore {
  public static final long MAX_BYTES = 32L << 40;

  /** Huge pages copy faster, but one small write takes 2 MiB; so only small disks get them. */
  private static final long MAX_BYTES_ON_HUGE_PAGES = 256L << 20;

  private static final int PAGE = 4096;
  private static final int REGION_SHIFT = 21;
  private static final long REGION = 1L << REGION_SHIFT;

  private final MemorySegment bytes;
  private final MemorySegment zeros;

  // Even reading a page makes the kernel keep a page table, so untouched regions are not read.
  private final BitSet writtenRegions = new BitSet();
  private final @Nullable PageBudget budget;
  private boolean closed;

  public SparseMemory(long size) throws IOException {
    this(size, size);
  }

  /** A write that would take the disk past {@code capBytes} of memory fails. */
  public SparseMemory(long size, long capBytes) throws IOException {
    budget = size > capBytes ? new PageBudget(capBytes) : null;
    bytes = SparseCalls.reserve(size, budget == null && size <= MAX_BYTES_ON_HUGE_PAGES);
    zeros = SparseCalls.reserve(REGION, false);
  }

  @Override
  public long size() {
    return bytes.byteSize();
  }

  @Override
  public void copyToHost(long offset, HostMemory memory, long address, int length) {
    long done = 0;
    while (done < length) {
      long at = offset + done;
      long part = Math.min(length - done, REGION - at % REGION);
      if (writtenRegions.get(region(at))) {
        memory.write(address + done, bytes, at, part);
      } else {
        memory.write(address + done, zeros, 0, part);
      }
      done += part;
    }
  }

  @Override
  public void copyFromHost(long offset, HostMemory memory, long address, int length)
      throws IOException {
    claim(offset, length);
    memory.read(address, bytes, offset, length);
  }

  @Override
  public void write(long offset, byte[] from) throws IOException {
    claim(offset, from.length);
    MemorySegment.copy(from, 0, bytes, ValueLayout.JAVA_BYTE, offset, from.length);
  }

  @Override
  public void read(long offset, byte[] into) {
    if (writtenRegions.get(region(offset), region(offset + into.length - 1) + 1).isEmpty()) {
      Arrays.fill(into, (byte) 0);
    } else {
      MemorySegment.copy(bytes, ValueLayout.JAVA_BYTE, offset, into, 0, into.length);
    }
  }

  @Override
  public void zero(long offset, long length) {
    if (budget != null) {
      budget.release(offset, length);
    }
    long end = offset + length;
    for (int region = writtenRegions.nextSetBit(region(offset));
        region >= 0 && region * REGION < end;
        region = writtenRegions.nextSetBit(region + 1)) {
      long from = Math.max(offset, region * REGION);
      long to = Math.min(end, (region + 1) * REGION);
      zeroWritten(from, to);
      writtenRegions.set(region, to - from < REGION);
    }
  }

  @Override
  public CompletableFuture<Void> sync() {
    return CompletableFuture.completedFuture(null);
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      SparseCalls.release(bytes);
      SparseCalls.release(zeros);
    }
  }

  private void claim(long offset, int length) throws IOException {
    if (budget != null) {
      budget.take(offset, length);
    }
    for (int region = region(offset); region <= region(offset + length - 1); region++) {
      writtenRegions.set(region);
    }
  }

  private void zeroWritten(long from, long to) {
    long firstPage = Math.min(to, Math.ceilDiv(from, PAGE) * PAGE);
    long lastPage = Math.max(firstPage, to / PAGE * PAGE);
    bytes.asSlice(from, firstPage - from).fill((byte) 0);
    bytes.asSlice(lastPage, to - lastPage).fill((byte) 0);
    MemorySegment pages = bytes.asSlice(firstPage, lastPage - firstPage);
    if (!SparseCalls.discard(pages)) {
      pages.fill((byte) 0);
    }
  }

  private static int region(long offset) {
    return (int) (offset >>> REGION_SHIFT);
  }
}

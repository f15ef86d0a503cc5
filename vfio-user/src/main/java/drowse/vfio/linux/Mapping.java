package drowse.vfio.linux;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.attribute.BasicFileAttributes;

/**
 * Part of a file, mapped shared. It outlives the descriptor. Nothing may touch {@link #memory}
 * after {@link #close}: the segment has no scope to check, which keeps access cheap.
 */
public final class Mapping implements AutoCloseable {
  /** A multiple of the page size on every architecture. */
  private static final long ALIGNMENT = 64 << 10;

  private static final int PROT_READ = 1;
  private static final int PROT_WRITE = 2;
  private static final int MAP_SHARED = 1;
  private static final long MAP_FAILED = -1;

  private final MemorySegment whole;
  private final MemorySegment memory;
  private boolean closed;

  private Mapping(MemorySegment whole, MemorySegment memory) {
    this.whole = whole;
    this.memory = memory;
  }

  public static Mapping of(Descriptor file, long offset, long size, boolean writable)
      throws IOException {
    if (offset < 0 || size <= 0 || offset + size < 0) {
      throw ErrnoException.invalid("the range is not within any file");
    }
    BasicFileAttributes attributes =
        Files.readAttributes(file.procPath(), BasicFileAttributes.class);
    if (attributes.isRegularFile() && offset + size > attributes.size()) {
      throw ErrnoException.invalid("the range passes the end of the file");
    }
    long lead = offset % ALIGNMENT;
    int protection = writable ? PROT_READ | PROT_WRITE : PROT_READ;
    long address =
        Libc.MMAP.callLong(0, lead + size, protection, MAP_SHARED, file.number(), offset - lead);
    if (address == MAP_FAILED) {
      throw Libc.MMAP.failure();
    }
    MemorySegment whole = MemorySegment.ofAddress(address).reinterpret(lead + size);
    MemorySegment memory = whole.asSlice(lead);
    return new Mapping(whole, writable ? memory : memory.asReadOnly());
  }

  public MemorySegment memory() {
    return memory;
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      Libc.MUNMAP.call(whole.address(), whole.byteSize());
    }
  }
}

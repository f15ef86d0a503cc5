package drowse.vfio.linux;

import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.ref.Reference;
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
  private static final long LEAST_FOR_MEMCPY = 4096;

  private final MemorySegment whole;
  private final MemorySegment memory;
  private final boolean sealed;
  private boolean closed;

  private Mapping(MemorySegment whole, MemorySegment memory, boolean sealed) {
    this.whole = whole;
    this.memory = memory;
    this.sealed = sealed;
  }

  public static Mapping of(Descriptor file, long offset, long size, boolean writable)
      throws IOException {
    if (offset < 0 || size <= 0 || offset + size < 0) {
      throw ErrnoException.invalid("the range is not within any file");
    }
    // Before the size is read, or the file could shrink in between.
    boolean sealed = file.isSealedMemory();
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
    return new Mapping(whole, writable ? memory : memory.asReadOnly(), sealed);
  }

  public MemorySegment memory() {
    return memory;
  }

  /**
   * Copies out of the mapping. The C library fills uncached memory faster than the JVM does, but
   * the JVM cannot survive a SIGBUS in it, so it gets only files that cannot shrink.
   */
  public void copyTo(long from, MemorySegment into, long offset, long length) {
    if (sealed && length >= LEAST_FOR_MEMCPY && into.isNative() && isWritable(into)) {
      long source = memory.asSlice(from, length).address();
      try {
        Libc.MEMCPY.callLong(into.asSlice(offset, length).address(), source, length, 0, 0, 0);
      } finally {
        Reference.reachabilityFence(into);
      }
    } else {
      MemorySegment.copy(memory, from, into, offset, length);
    }
  }

  private static boolean isWritable(MemorySegment segment) {
    return !segment.isReadOnly() && segment.scope().isAlive();
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      Libc.MUNMAP.call(whole.address(), whole.byteSize());
    }
  }
}

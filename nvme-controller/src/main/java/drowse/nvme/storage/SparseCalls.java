package drowse.nvme.storage;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The few Linux calls for sparse storage that the JDK lacks. Each is linked when first used. */
final class SparseCalls {
  private static final int PROT_READ_WRITE = 0x3;
  private static final int MAP_PRIVATE_ANONYMOUS_NORESERVE = 0x4022;
  private static final int MADV_DONTNEED = 4;
  private static final int MADV_HUGEPAGE = 14;
  private static final int MADV_NOHUGEPAGE = 15;
  private static final int O_WRONLY_CLOEXEC = 0x80001;
  private static final int FALLOC_KEEP_SIZE_PUNCH_HOLE = 0x3;

  private static final Map<String, MethodHandle> LINKED = new ConcurrentHashMap<>();

  private SparseCalls() {}

  /** Reserves zeroed address space, which takes memory only where it is written. */
  static MemorySegment reserve(long bytes, boolean hugePages) throws IOException {
    long address = call("mmap", 0, bytes, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS_NORESERVE, -1, 0);
    if (address == -1) {
      throw new IOException("the kernel refused " + bytes + " bytes of address space");
    }
    call("madvise", address, bytes, hugePages ? MADV_HUGEPAGE : MADV_NOHUGEPAGE);
    return MemorySegment.ofAddress(address).reinterpret(bytes);
  }

  /** Frees whole pages of a reservation, which then read as zeros. */
  static boolean discard(MemorySegment pages) {
    return (int) call("madvise", pages.address(), pages.byteSize(), MADV_DONTNEED) == 0;
  }

  static void release(MemorySegment reservation) {
    call("munmap", reservation.address(), reservation.byteSize());
  }

  /** A descriptor for {@link #punchHole}, or -1. */
  static int openForWriting(Path file) {
    try (Arena arena = Arena.ofConfined()) {
      return (int) call("open", arena.allocateFrom(file.toString()).address(), O_WRONLY_CLOEXEC);
    }
  }

  static boolean punchHole(int descriptor, long offset, long length) {
    return (int) call("fallocate", descriptor, FALLOC_KEEP_SIZE_PUNCH_HOLE, offset, length) == 0;
  }

  static void close(int descriptor) {
    call("close", descriptor);
  }

  // On 64-bit Linux these all take integers in registers, so one signature serves and start-up
  // pays for one stub.
  private static long call(String name, long... arguments) {
    long[] a = Arrays.copyOf(arguments, 6);
    try {
      return (long)
          LINKED
              .computeIfAbsent(name, SparseCalls::link)
              .invokeExact(a[0], a[1], a[2], a[3], a[4], a[5]);
    } catch (Throwable e) {
      throw new IllegalStateException("cannot call " + name, e);
    }
  }

  private static MethodHandle link(String name) {
    Linker linker = Linker.nativeLinker();
    return linker.downcallHandle(
        linker.defaultLookup().findOrThrow(name),
        FunctionDescriptor.of(
            JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG));
  }
}

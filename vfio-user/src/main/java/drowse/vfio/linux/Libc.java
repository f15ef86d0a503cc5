package drowse.vfio.linux;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.util.Locale;

/**
 * The C library functions in use. On 64-bit Linux each takes up to six integer registers and
 * ignores the spare ones, so one method handle calls them all. Linking a handle for each signature
 * would be a large part of the start-up time.
 */
enum Libc {
  CLOSE,
  EVENTFD,
  EVENTFD_READ,
  EVENTFD_WRITE,
  FCNTL,
  FSTATFS,
  FTRUNCATE,
  MEMCPY,
  MEMFD_CREATE,
  MMAP,
  MUNMAP,
  PPOLL,
  PRCTL,
  RECVMSG,
  STRERROR,
  UMASK;

  private static final MethodHandle CALL =
      Linker.nativeLinker()
          .downcallHandle(
              FunctionDescriptor.of(
                  JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG, JAVA_LONG),
              Linker.Option.captureCallState("errno"));

  /** On Linux the captured state is errno alone. */
  private static final ThreadLocal<MemorySegment> ERRNO =
      ThreadLocal.withInitial(() -> Arena.ofAuto().allocate(Linker.Option.captureStateLayout()));

  private final String symbol = name().toLowerCase(Locale.ROOT);

  @SuppressWarnings("ImmutableEnumChecker") // A bare address: it has no contents.
  private final MemorySegment address = Linker.nativeLinker().defaultLookup().findOrThrow(symbol);

  /** Calls a function that returns a pointer or a long. */
  long callLong(long a, long b, long c, long d, long e, long f) {
    try {
      return (long) CALL.invokeExact(address, ERRNO.get(), a, b, c, d, e, f);
    } catch (RuntimeException | Error unchecked) {
      throw unchecked;
    } catch (Throwable impossible) {
      throw new AssertionError(impossible);
    }
  }

  int call(long a, long b, long c) {
    return (int) callLong(a, b, c, 0, 0, 0);
  }

  int call(long a, long b) {
    return call(a, b, 0);
  }

  int call(long a) {
    return call(a, 0, 0);
  }

  int callOrThrow(long a, long b, long c) throws ErrnoException {
    int result = call(a, b, c);
    if (result < 0) {
      throw failure();
    }
    return result;
  }

  static int errno() {
    return ERRNO.get().get(JAVA_INT, 0);
  }

  /** Describes this thread's last call, which failed. */
  ErrnoException failure() {
    int errno = errno();
    long text = STRERROR.callLong(errno, 0, 0, 0, 0, 0);
    return new ErrnoException(
        errno, symbol + ": " + MemorySegment.ofAddress(text).reinterpret(1024).getString(0));
  }
}

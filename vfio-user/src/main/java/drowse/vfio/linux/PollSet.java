package drowse.vfio.linux;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;
import static java.lang.foreign.ValueLayout.JAVA_SHORT;

import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;

/** Waits on a few descriptors to the nanosecond; a Selector counts in milliseconds. */
public final class PollSet {
  public static final int READABLE = 0x1;
  public static final int WRITABLE = 0x4;

  /** POLLERR, POLLHUP and POLLRDHUP. */
  public static final int HUNG_UP = 0x8 | 0x10 | 0x2000;

  /** In place of a descriptor: watches nothing. */
  public static final int NONE = -1;

  private static final long ENTRY_SIZE = 8;
  private static final long WANTED = 4;
  private static final long SEEN = 6;
  private static final long NANOS_PER_SECOND = 1_000_000_000;
  private static final int PR_SET_TIMERSLACK = 29;

  private final int size;
  private final MemorySegment entries;
  private final MemorySegment timeout;

  public PollSet(int size) {
    Arena arena = Arena.ofAuto();
    this.size = size;
    entries = arena.allocate(size * ENTRY_SIZE, Long.BYTES);
    timeout = arena.allocate(JAVA_LONG, 2);
  }

  /** Stops Linux from ending this thread's waits 50 microseconds late to save power. */
  public static void wakeThisThreadOnTime() {
    Libc.PRCTL.call(PR_SET_TIMERSLACK, 1);
  }

  public void watch(int slot, int descriptor, int events) {
    entries.set(JAVA_INT, slot * ENTRY_SIZE, descriptor);
    entries.set(JAVA_SHORT, slot * ENTRY_SIZE + WANTED, (short) events);
  }

  /** Returns whether any slot has an event. A signal may end the wait early. */
  public boolean await(long nanos) {
    timeout.setAtIndex(JAVA_LONG, 0, nanos / NANOS_PER_SECOND);
    timeout.setAtIndex(JAVA_LONG, 1, nanos % NANOS_PER_SECOND);
    int ready = Libc.PPOLL.call(entries.address(), size, timeout.address());
    if (ready < 0 && Libc.errno() != ErrnoException.EINTR) {
      throw new UncheckedIOException(Libc.PPOLL.failure());
    }
    return ready > 0;
  }

  /** Whether the last wait saw any of these events. */
  public boolean has(int slot, int events) {
    return (entries.get(JAVA_SHORT, slot * ENTRY_SIZE + SEEN) & events) != 0;
  }
}

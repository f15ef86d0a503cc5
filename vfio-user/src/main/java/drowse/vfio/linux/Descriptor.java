package drowse.vfio.linux;

import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.file.Path;

/** An open file descriptor. Whoever holds it closes it, once; later calls do nothing. */
public final class Descriptor implements AutoCloseable {
  private static final int CLOSED = -1;
  private static final int MFD_CLOEXEC_AND_SEALING = 0x3;
  private static final int F_DUPFD_CLOEXEC = 1030;
  private static final int F_ADD_SEALS = 1033;
  private static final int F_GET_SEALS = 1034;
  private static final int SEAL_SHRINK = 0x2;
  private static final int SEAL_SEALS_SHRINK_AND_GROW = 0x7;
  private static final int STATFS_LONGS = 15;
  private static final long TMPFS_MAGIC = 0x0102_1994;

  private int number;

  Descriptor(int number) {
    this.number = number;
  }

  /** Creates a zeroed file in memory. */
  public static Descriptor memoryFile(String name, long size) throws ErrnoException {
    Descriptor file;
    try (Arena arena = Arena.ofConfined()) {
      long text = arena.allocateFrom(name).address();
      file = new Descriptor(Libc.MEMFD_CREATE.callOrThrow(text, MFD_CLOEXEC_AND_SEALING, 0));
    }
    try {
      file.resize(size);
    } catch (ErrnoException e) {
      file.close();
      throw e;
    }
    return file;
  }

  /** Opens a second descriptor for whatever the given number stands for. */
  public static Descriptor duplicate(int number) throws ErrnoException {
    return new Descriptor(Libc.FCNTL.callOrThrow(number, F_DUPFD_CLOEXEC, 0));
  }

  public int number() {
    return number;
  }

  public void resize(long size) throws ErrnoException {
    Libc.FTRUNCATE.callOrThrow(number, size, 0);
  }

  /** Fixes the size of a memory file for good, whoever holds it. */
  public void sealSize() throws ErrnoException {
    Libc.FCNTL.callOrThrow(number, F_ADD_SEALS, SEAL_SEALS_SHRINK_AND_GROW);
  }

  /**
   * Whether it is ordinary memory that nobody can shrink. Huge pages, which can run out, are not.
   */
  boolean isSealedMemory() {
    int seals = Libc.FCNTL.call(number, F_GET_SEALS);
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment fileSystem = arena.allocate(JAVA_LONG, STATFS_LONGS);
      return seals > 0
          && (seals & SEAL_SHRINK) != 0
          && Libc.FSTATFS.call(number, fileSystem.address()) == 0
          && fileSystem.get(JAVA_LONG, 0) == TMPFS_MAGIC;
    }
  }

  Path procPath() {
    return Path.of("/proc/self/fd", Integer.toString(number));
  }

  @Override
  public void close() {
    if (number != CLOSED) {
      Libc.CLOSE.call(number);
      number = CLOSED;
    }
  }
}

package drowse.vfio.linux;

import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.file.Files;

/** An eventfd whose methods do not block, whatever flags its creator gave it. */
public final class EventFd implements AutoCloseable {
  private static final int EFD_CLOEXEC = 0x80000;

  private final Descriptor descriptor;
  private final PollSet readiness = new PollSet(1);
  private final MemorySegment count = Arena.ofAuto().allocate(ValueLayout.JAVA_LONG);

  private EventFd(Descriptor descriptor) {
    this.descriptor = descriptor;
  }

  public static EventFd create() throws ErrnoException {
    return new EventFd(new Descriptor(Libc.EVENTFD.callOrThrow(0, EFD_CLOEXEC, 0)));
  }

  /** Opens a copy of a descriptor, which must be an eventfd: a pipe or a file could block. */
  public static EventFd copyOf(Descriptor descriptor) throws IOException {
    if (!Files.readSymbolicLink(descriptor.procPath()).toString().equals("anon_inode:[eventfd]")) {
      throw ErrnoException.invalid("the descriptor is not an eventfd");
    }
    return new EventFd(Descriptor.duplicate(descriptor.number()));
  }

  public Descriptor descriptor() {
    return descriptor;
  }

  /** Adds one, unless the counter is full, in which case its reader will wake anyway. */
  public void signal() {
    if (isReady(PollSet.WRITABLE)) {
      Libc.EVENTFD_WRITE.call(descriptor.number(), 1);
    }
  }

  /** Takes the count, which is zero if nobody has signalled. */
  public long take() {
    boolean taken =
        isReady(PollSet.READABLE)
            && Libc.EVENTFD_READ.call(descriptor.number(), count.address()) == 0;
    return taken ? count.get(ValueLayout.JAVA_LONG, 0) : 0;
  }

  /** Asks first, because O_NONBLOCK would also change the descriptor that the creator holds. */
  private boolean isReady(int event) {
    readiness.watch(0, descriptor.number(), event);
    return readiness.await(0) && readiness.has(0, event);
  }

  @Override
  public void close() {
    descriptor.close();
  }
}

package drowse.vfio.linux;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.EOFException;
import java.io.IOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * Reads bytes and descriptors from a Unix-domain socket without waiting. junixsocket's own read
 * will not do for a server: it has room for 60 descriptors and leaks them all when a peer sends
 * more, and without blocking it cannot tell the end of the stream from silence.
 */
public final class SocketReader {
  // struct msghdr and struct cmsghdr on 64-bit Linux.
  private static final long MSG_IOV = 16;
  private static final long MSG_IOVLEN = 24;
  private static final long MSG_CONTROL = 32;
  private static final long MSG_CONTROLLEN = 40;
  private static final long MSG_FLAGS = 48;
  private static final long MSGHDR_SIZE = 56;
  private static final long CMSGHDR_SIZE = 16;

  private static final int MSG_CTRUNC = 0x8;
  private static final int MSG_DONTWAIT = 0x40;
  private static final int MSG_CMSG_CLOEXEC = 0x40000000;

  private final int socket;
  private final MemorySegment header;
  private final MemorySegment vector;
  private final MemorySegment control;

  public SocketReader(int socket, int maxDescriptors) {
    Arena arena = Arena.ofAuto();
    this.socket = socket;
    header = arena.allocate(MSGHDR_SIZE, Long.BYTES);
    vector = arena.allocate(JAVA_LONG, 2);
    control = arena.allocate(CMSGHDR_SIZE + (long) maxDescriptors * Integer.BYTES, Long.BYTES);
    header.set(JAVA_LONG, MSG_IOV, vector.address());
    header.set(JAVA_LONG, MSG_IOVLEN, 1);
    header.set(JAVA_LONG, MSG_CONTROL, control.address());
  }

  /**
   * Reads what has arrived, up to the size of a native segment.
   *
   * @param descriptors gains those that came with the bytes, even if the call then throws
   * @return the number of bytes, zero if there are none yet
   * @throws EOFException if the peer has gone
   */
  public int read(MemorySegment into, List<Descriptor> descriptors) throws IOException {
    vector.setAtIndex(JAVA_LONG, 0, into.address());
    vector.setAtIndex(JAVA_LONG, 1, into.byteSize());
    header.set(JAVA_LONG, MSG_CONTROLLEN, control.byteSize());
    int count = Libc.RECVMSG.call(socket, header.address(), MSG_DONTWAIT | MSG_CMSG_CLOEXEC);
    if (count < 0 && Libc.errno() == ErrnoException.EAGAIN) {
      return 0;
    }
    if (count <= 0) {
      throw new EOFException();
    }
    // With no socket option set, the only control message there can be is SCM_RIGHTS.
    if (header.get(JAVA_LONG, MSG_CONTROLLEN) > 0) {
      long end = control.get(JAVA_LONG, 0);
      for (long at = CMSGHDR_SIZE; at < end; at += Integer.BYTES) {
        descriptors.add(new Descriptor(control.get(JAVA_INT, at)));
      }
    }
    if ((header.get(JAVA_INT, MSG_FLAGS) & MSG_CTRUNC) != 0) {
      throw new IOException("it sent more descriptors than the server can take");
    }
    return count;
  }
}

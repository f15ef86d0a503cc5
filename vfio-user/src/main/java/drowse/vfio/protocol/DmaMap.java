package drowse.vfio.protocol;

import drowse.vfio.linux.Mapping;
import org.jspecify.annotations.Nullable;

/**
 * One range of bus addresses that the client has mapped. Addresses are unsigned.
 *
 * @param mapping absent if the client sent no descriptor
 */
record DmaMap(long address, long size, int permissions, @Nullable Mapping mapping) {
  static final int READ = 1;
  static final int WRITE = 2;

  boolean contains(long at) {
    return Long.compareUnsigned(at - address, size) < 0;
  }

  boolean permits(int access) {
    return (permissions & access) != 0;
  }
}

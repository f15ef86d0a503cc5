package drowse.vfio.client;

import drowse.vfio.linux.Descriptor;
import drowse.vfio.linux.Mapping;
import java.io.IOException;
import java.lang.foreign.MemorySegment;

/** Memory in a memfd, for a client to lend to a server at a bus address. */
public final class GuestMemory implements AutoCloseable {
  private final long address;
  private final Descriptor file;
  private final Mapping mapping;

  public GuestMemory(long address, long size) throws IOException {
    this.address = address;
    file = Descriptor.memoryFile("guest-ram", size);
    mapping = Mapping.of(file, 0, size, true);
  }

  /** The bus address of the segment's first byte. */
  public long address() {
    return address;
  }

  public MemorySegment segment() {
    return mapping.memory();
  }

  public Descriptor file() {
    return file;
  }

  @Override
  public void close() {
    mapping.close();
    file.close();
  }
}

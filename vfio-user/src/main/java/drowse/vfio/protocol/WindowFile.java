package drowse.vfio.protocol;

import drowse.pcie.SharedWindow;
import drowse.vfio.linux.Descriptor;
import drowse.vfio.linux.Mapping;
import java.io.IOException;

/**
 * The memory behind a function's shared window. Each client gets a new one, so that a former client
 * cannot write to it, and its size is sealed, so that none can pull it from under the server.
 * Offsets in the file are offsets in the BAR.
 */
record WindowFile(SharedWindow window, Descriptor descriptor, Mapping mapping)
    implements AutoCloseable {

  static WindowFile create(SharedWindow window) throws IOException {
    Descriptor file = Descriptor.memoryFile("drowse-window", window.offset() + window.size());
    try {
      file.sealSize();
      return new WindowFile(window, file, Mapping.of(file, window.offset(), window.size(), true));
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  @Override
  public void close() {
    mapping.close();
    descriptor.close();
  }
}

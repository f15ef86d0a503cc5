package drowse.launcher.bench;

import java.io.IOException;
import java.nio.file.Path;

/** A vfio-user NVMe drive under measurement. */
interface Server extends AutoCloseable {
  Path socket();

  /** Keeps the server off the processors while another is measured. */
  void setPaused(boolean paused) throws IOException;

  @Override
  void close() throws IOException;

  /** A server that somebody else started, and so is neither paused nor ended here. */
  record Running(Path socket) implements Server {
    @Override
    public void setPaused(boolean paused) {}

    @Override
    public void close() {}
  }
}

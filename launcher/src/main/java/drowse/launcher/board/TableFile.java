package drowse.launcher.board;

import drowse.launcher.BadInputException;
import drowse.launcher.IoErrors;
import drowse.launcher.host.LockedFile;
import drowse.launcher.platform.Platform;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** A laptop's ACPI table, which lies beside the socket for as long as that is served. */
record TableFile(Path file) implements Closeable {
  static TableFile write(Platform platform, Path socket) {
    Path file = Platform.tableBeside(socket);
    try {
      LockedFile.checkNotHeld(file);
      return new TableFile(Files.write(file, platform.table()));
    } catch (IOException e) {
      throw new BadInputException("cannot write " + file + ": " + IoErrors.reason(e), e);
    }
  }

  @Override
  public void close() {
    try {
      Files.deleteIfExists(file);
    } catch (IOException _) {
      // The next start replaces it.
    }
  }
}

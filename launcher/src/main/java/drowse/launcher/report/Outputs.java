package drowse.launcher.report;

import drowse.launcher.BadInputException;
import drowse.launcher.IoErrors;
import drowse.launcher.host.LockedFile;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** Writes a file made from a trace, never over that trace. */
final class Outputs {
  interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private Outputs() {}

  static void write(Path trace, Path file, Content content) {
    try {
      if (Files.exists(file) && Files.isSameFile(trace, file)) {
        throw new BadInputException("cannot write " + file + ": it is the trace itself");
      }
      LockedFile.checkNotHeld(file);
      try (Writer out =
          new BufferedWriter(
              new OutputStreamWriter(Files.newOutputStream(file), StandardCharsets.UTF_8))) {
        content.writeTo(out);
      } catch (UncheckedIOException e) {
        throw Objects.requireNonNull(e.getCause());
      }
    } catch (IOException e) {
      throw new BadInputException("cannot write " + file + ": " + IoErrors.reason(e), e);
    }
  }
}

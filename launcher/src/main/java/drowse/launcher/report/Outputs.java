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
import java.nio.file.AccessMode;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;

/** Writes a page or an export, never over what it was made from. */
public final class Outputs {
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private Outputs() {}

  /** Refuses a file that is one of the inputs, or that cannot be written. It changes nothing. */
  public static void check(Path file, List<Path> inputs) {
    try {
      for (Path input : inputs) {
        if (Files.exists(file) && Files.exists(input) && Files.isSameFile(input, file)) {
          throw new FileSystemException(null, null, "it is the input itself");
        }
      }
      if (Files.isDirectory(file)) {
        throw new FileSystemException(null, null, "Is a directory");
      }
      Path place = Files.exists(file) ? file : file.toAbsolutePath().resolveSibling(".");
      place.getFileSystem().provider().checkAccess(place, AccessMode.WRITE);
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  static void write(Path trace, Path file, Content content) {
    check(file, List.of(trace));
    write(file, content);
  }

  public static void write(Path file, Content content) {
    try {
      LockedFile.checkNotHeld(file);
      try (Writer out =
          new BufferedWriter(
              new OutputStreamWriter(Files.newOutputStream(file), StandardCharsets.UTF_8))) {
        content.writeTo(out);
      } catch (UncheckedIOException e) {
        throw Objects.requireNonNull(e.getCause());
      }
    } catch (IOException e) {
      throw unwritable(file, e);
    }
  }

  private static BadInputException unwritable(Path file, IOException failure) {
    return new BadInputException("cannot write " + file + ": " + IoErrors.reason(failure), failure);
  }
}

package drowse.launcher.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Removes and makes scratch folders. */
public final class Folders {
  private Folders() {}

  /** Removes a file or a tree, following no link. What is already gone is no error. */
  public static void delete(Path tree) throws IOException {
    if (Files.isDirectory(tree, java.nio.file.LinkOption.NOFOLLOW_LINKS)) {
      for (Path child : list(tree)) {
        delete(child);
      }
    }
    Files.deleteIfExists(tree);
  }

  /** A folder's entries in order of name; none if it is not a folder. */
  public static List<Path> list(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.sorted().toList();
    }
  }
}

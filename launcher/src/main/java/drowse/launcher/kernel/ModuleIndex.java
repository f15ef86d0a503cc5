package drowse.launcher.kernel;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Which file each module's name stands for, by modprobe's rules. */
final class ModuleIndex {

  private static final List<String> SUFFIXES = List.of(".ko", ".ko.xz", ".ko.zst", ".ko.gz");

  /** Each module's path within the folder, without a suffix. */
  private final Map<String, String> stems = new HashMap<>();

  private final Path folder;

  /** An empty index. */
  ModuleIndex(Path folder) {
    this.folder = folder;
  }

  /** Of two modules with one name, the later of these stands, as it does for depmod. */
  static ModuleIndex of(Path folder) throws IOException {
    ModuleIndex index = new ModuleIndex(folder);
    index.walk("extra");
    if (!index.read("modules.order")) {
      index.walk("");
    }
    index.read("modules.dep");
    index.walk("updates");
    return index;
  }

  Path folder() {
    return folder;
  }

  Set<String> names() {
    return stems.keySet();
  }

  Optional<Path> find(String name) {
    String stem = stems.get(KernelModules.canonical(name));
    if (stem == null) {
      return Optional.empty();
    }
    // An older build tree's list has the installed "kernel/" in front.
    return Stream.of(stem, stem.replaceFirst("^kernel/", ""))
        .flatMap(path -> SUFFIXES.stream().map(suffix -> folder.resolve(path + suffix)))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /**
   * The modules that may answer to an alias. Where depmod has not run, they are those with its last
   * word in their names, such as crc32c_generic for crypto-crc32c.
   */
  List<String> candidatesFor(String alias) throws IOException {
    Path table = folder.resolve("modules.alias");
    if (Files.isRegularFile(table)) {
      String start = "alias " + alias + " ";
      return Files.readAllLines(table, StandardCharsets.ISO_8859_1).stream()
          .map(KernelModules::canonical)
          .filter(line -> line.startsWith(start))
          .map(line -> line.substring(start.length()))
          .toList();
    }
    String word = alias.replaceFirst("^(crypto|fs)_", "");
    return stems.keySet().stream()
        .filter(name -> name.equals(word) || name.startsWith(word + "_"))
        .sorted()
        .toList();
  }

  private boolean read(String list) throws IOException {
    Path file = folder.resolve(list);
    boolean present = Files.isRegularFile(file);
    if (present) {
      for (String line : Files.readAllLines(file, StandardCharsets.ISO_8859_1)) {
        int colon = line.indexOf(':');
        add(colon < 0 ? line : line.substring(0, colon));
      }
    }
    return present;
  }

  private void walk(String part) throws IOException {
    if (!Files.isDirectory(folder.resolve(part))) {
      return;
    }
    Path real = folder.resolve(part).toRealPath();
    try (Stream<Path> files = Files.walk(real)) {
      files
          .map(file -> Path.of(part).resolve(real.relativize(file)).toString())
          .filter(path -> SUFFIXES.stream().anyMatch(path::endsWith))
          .sorted()
          .forEach(this::add);
    } catch (UncheckedIOException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  private void add(String path) {
    int name = path.lastIndexOf('/') + 1;
    int suffix = path.indexOf('.', name);
    if (suffix > 0) {
      stems.put(KernelModules.canonical(path.substring(name, suffix)), path.substring(0, suffix));
    }
  }
}

package drowse.launcher.kernel;

import drowse.launcher.host.Programs;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.tukaani.xz.XZInputStream;

/** The loadable modules of one kernel: an installed modules folder, or a build tree. */
public final class KernelModules {
  static final KernelModules NONE = new KernelModules(Map.of(), Path.of(""));

  private static final List<String> SUFFIXES = List.of(".ko", ".ko.xz", ".ko.zst", ".ko.gz");

  /**
   * A module, decompressed, since that is many times faster here than in an emulated guest.
   *
   * @param dependencies as modules.dep lists them: indirect ones too, and the first to load last
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Module(String name, Path file, byte[] content, List<String> dependencies) {}

  /** Each module's path within the folder, without a suffix. */
  private final Map<String, String> stems;

  private final Path folder;

  private KernelModules(Map<String, String> stems, Path folder) {
    this.stems = stems;
    this.folder = folder;
  }

  static KernelModules in(Path folder) throws IOException {
    Path order = folder.resolve("modules.order");
    List<String> paths;
    if (Files.isRegularFile(order)) {
      paths = Files.readAllLines(order, StandardCharsets.ISO_8859_1);
    } else {
      Path real = folder.toRealPath();
      try (Stream<Path> files = Files.walk(real)) {
        paths =
            files
                .map(file -> real.relativize(file).toString())
                .filter(path -> SUFFIXES.stream().anyMatch(path::endsWith))
                .toList();
      } catch (UncheckedIOException e) {
        throw new IOException(e.getMessage(), e);
      }
    }
    Map<String, String> stems = new HashMap<>();
    for (String path : paths) {
      int name = path.lastIndexOf('/') + 1;
      int suffix = path.indexOf('.', name);
      if (suffix > 0) {
        stems.put(canonical(path.substring(name, suffix)), path.substring(0, suffix));
      }
    }
    return new KernelModules(stems, folder);
  }

  /** The kernel takes dashes and underscores in a module's name as the same. */
  static String canonical(String name) {
    return name.replace('-', '_');
  }

  /** Whether the kernel has this module, loadable or built in. */
  public boolean has(String name) {
    try {
      return find(name).isPresent()
          || canonical(Files.readString(folder.resolve("modules.builtin")))
              .contains("/" + canonical(name) + ".ko");
    } catch (IOException _) {
      return false;
    }
  }

  Optional<Path> find(String name) {
    String stem = stems.get(canonical(name));
    if (stem == null) {
      return Optional.empty();
    }
    // An older build tree's list has the installed "kernel/" in front.
    return Stream.of(stem, stem.replaceFirst("^kernel/", ""))
        .flatMap(path -> SUFFIXES.stream().map(suffix -> folder.resolve(path + suffix)))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  /** Those of the names that are modules, each after all that it depends on. */
  public List<Module> inLoadOrder(Collection<String> names) throws IOException {
    List<Module> order = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      visit(canonical(name), seen, order);
    }
    return order;
  }

  private void visit(String name, Set<String> seen, List<Module> order) throws IOException {
    Optional<Path> file = find(name);
    if (file.isEmpty() || !seen.add(name)) {
      return;
    }
    byte[] content = decompress(file.get());
    String text = new String(content, StandardCharsets.ISO_8859_1);
    List<String> dependencies = field(text, "depends=");
    for (String dependency : dependencies) {
      if (find(dependency).isEmpty()) {
        throw new IOException("module " + name + " needs " + dependency + ", not in " + folder);
      }
      visit(dependency, seen, order);
    }
    // A soft dependency is often an algorithm's alias, such as crc32c for crc32c_generic.
    for (String wish : field(text, "softdep=pre:")) {
      visit(wish, seen, order);
      visit(wish + "_generic", seen, order);
    }
    order.add(new Module(name, file.get(), content, withIndirect(dependencies, order)));
  }

  private static List<String> withIndirect(List<String> direct, List<Module> order) {
    Set<String> all = new HashSet<>(direct);
    order.stream()
        .filter(module -> direct.contains(module.name()))
        .forEach(module -> all.addAll(module.dependencies()));
    return order.reversed().stream().map(Module::name).filter(all::contains).toList();
  }

  /** The names in one string of the .modinfo section. */
  private static List<String> field(String module, String key) {
    int start = module.indexOf(key);
    int end = start < 0 ? -1 : module.indexOf('\0', start);
    if (end < 0) {
      return List.of();
    }
    return Stream.of(module.substring(start + key.length(), end).split("[, ]"))
        .filter(name -> !name.isEmpty())
        .map(KernelModules::canonical)
        .toList();
  }

  private static byte[] decompress(Path file) throws IOException {
    String name = file.toString();
    if (name.endsWith(".zst")) {
      Path plain = Files.createTempFile("drowse", ".ko");
      try {
        Programs.lines(List.of("zstd", "-dqf", name, "-o", plain.toString()));
        return Files.readAllBytes(plain);
      } finally {
        Files.deleteIfExists(plain);
      }
    }
    try (InputStream raw = new java.io.BufferedInputStream(Files.newInputStream(file));
        InputStream in =
            name.endsWith(".xz")
                ? new XZInputStream(raw)
                : name.endsWith(".gz") ? new GZIPInputStream(raw) : raw) {
      return in.readAllBytes();
    }
  }
}

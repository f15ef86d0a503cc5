package drowse.launcher.kernel;

import drowse.launcher.host.Programs;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.tukaani.xz.XZInputStream;

/** The loadable modules of one kernel: an installed modules folder, or a build tree. */
public final class KernelModules {
  static final KernelModules NONE = builtInto(Path.of(""));

  /**
   * A module, decompressed, since that is many times faster here than in an emulated guest.
   *
   * @param dependencies as modules.dep lists them: indirect ones too, and the first to load last
   * @param optional whether it is only wished for, and may decline to load, as on a processor that
   *     lacks its instructions
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Module(
      String name, Path file, byte[] content, List<String> dependencies, boolean optional) {}

  private final ModuleIndex index;

  private KernelModules(ModuleIndex index) {
    this.index = index;
  }

  static KernelModules in(Path folder) throws IOException {
    return new KernelModules(ModuleIndex.of(folder));
  }

  static KernelModules builtInto(Path tree) {
    return new KernelModules(new ModuleIndex(tree));
  }

  /** The kernel takes dashes and underscores in a module's name as the same. */
  static String canonical(String name) {
    return name.replace('-', '_');
  }

  /** Whether the kernel has this module or alias, loadable or built in. */
  public boolean has(String name) {
    if (folder().isEmpty()) {
      return false;
    }
    try {
      return !providers(canonical(name)).isEmpty()
          || canonical(Files.readString(index.folder().resolve("modules.builtin")))
              .contains("/" + canonical(name) + ".ko");
    } catch (IOException _) {
      return false;
    }
  }

  /** The modules' folder or build tree; empty if none was found. */
  public Optional<Path> folder() {
    return Optional.of(index.folder()).filter(Path::isAbsolute);
  }

  /** The file of each module, within {@link #folder}. */
  public List<Path> files() {
    return index.names().stream()
        .flatMap(name -> find(name).stream())
        .map(index.folder()::relativize)
        .sorted()
        .toList();
  }

  Optional<Path> find(String name) {
    return index.find(name);
  }

  /** What modprobe would load for these names, in its order. Built-in ones are left out. */
  public List<Module> inLoadOrder(Collection<String> names) throws IOException {
    List<Module> order = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      List<String> providers = providers(canonical(name));
      for (String provider : providers) {
        visit(provider, providers.size() > 1, seen, order);
      }
    }
    return order;
  }

  private List<String> providers(String name) throws IOException {
    if (find(name).isPresent()) {
      return List.of(name);
    }
    List<String> providers = new ArrayList<>();
    for (String candidate : index.candidatesFor(name)) {
      Optional<Path> file = find(candidate);
      if (file.isPresent() && field(text(decompress(file.get())), "alias=").contains(name)) {
        providers.add(candidate);
      }
    }
    return providers;
  }

  private void visit(String name, boolean optional, Set<String> seen, List<Module> order)
      throws IOException {
    if (!seen.add(name)) {
      return;
    }
    Path file = find(name).orElseThrow();
    byte[] content = decompress(file);
    String text = text(content);
    List<String> dependencies = field(text, "depends=");
    for (String dependency : dependencies) {
      if (find(dependency).isEmpty()) {
        throw new IOException(
            "module " + name + " needs " + dependency + ", not in " + index.folder());
      }
      visit(dependency, optional, seen, order);
    }
    visitWishes(text, "pre:", seen, order);
    order.add(new Module(name, file, content, withIndirect(dependencies, order), optional));
    visitWishes(text, "post:", seen, order);
  }

  /** A soft dependency reads "pre: A B post: C", and its names are often aliases. */
  private void visitWishes(String module, String when, Set<String> seen, List<Module> order)
      throws IOException {
    boolean wanted = false;
    for (String word : field(module, "softdep=")) {
      if (word.endsWith(":")) {
        wanted = word.equals(when);
      } else if (wanted) {
        for (String provider : providers(word)) {
          visit(provider, true, seen, order);
        }
      }
    }
  }

  private static List<String> withIndirect(List<String> direct, List<Module> order) {
    Set<String> all = new HashSet<>(direct);
    order.stream()
        .filter(module -> direct.contains(module.name()))
        .forEach(module -> all.addAll(module.dependencies()));
    return order.reversed().stream().map(Module::name).filter(all::contains).toList();
  }

  /** The names in every string of the .modinfo section that has this key. */
  private static List<String> field(String module, String key) {
    List<String> names = new ArrayList<>();
    for (int at = module.indexOf(key); at >= 0; at = module.indexOf(key, at + 1)) {
      int end = module.indexOf('\0', at);
      if (end > 0) {
        Stream.of(module.substring(at + key.length(), end).split("[, ]"))
            .filter(name -> !name.isEmpty())
            .forEach(name -> names.add(canonical(name)));
      }
    }
    return names;
  }

  private static String text(byte[] content) {
    return new String(content, StandardCharsets.ISO_8859_1);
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

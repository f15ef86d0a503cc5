package drowse.launcher.kernel;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A kernel image, with its modules and configuration where they can be found. */
public final class Kernel {
  private static final String IMAGE_IN_TREE = "arch/x86/boot/bzImage";

  private final Path image;
  private final Path bootImage;
  private final String release;
  private final KernelModules modules;
  private final @Nullable String config;

  private Kernel(Path image, String release, KernelModules modules, @Nullable String config) {
    this(image, image, release, modules, config);
  }

  private Kernel(
      Path image, Path bootImage, String release, KernelModules modules, @Nullable String config) {
    this.image = image;
    this.bootImage = bootImage;
    this.release = release;
    this.modules = modules;
    this.config = config;
  }

  /** The kernel in a build tree, or an image with whatever is installed around it. */
  public static Kernel at(Path path) throws IOException {
    Path given = path.toAbsolutePath().normalize();
    if (Files.isDirectory(given)) {
      Path image = given.resolve(IMAGE_IN_TREE);
      if (!Files.isRegularFile(image)) {
        throw new IOException("it has no " + IMAGE_IN_TREE + ": run 'make bzImage modules' there");
      }
      return inTree(image, given);
    }
    Path real = given.toRealPath();
    Path folder = Objects.requireNonNull(real.getParent());
    Path tree = real.endsWith(IMAGE_IN_TREE) ? folder.resolve("../../..").normalize() : folder;
    if (Files.isRegularFile(tree.resolve(".config"))) {
      return inTree(real, tree);
    }
    String release = KernelImage.release(real);
    KernelModules modules = KernelModules.NONE;
    String installed = "lib/modules/" + release;
    for (String place :
        List.of(".", installed, "../" + installed, "../usr/" + installed, "/" + installed)) {
      Path candidate = folder.resolve(place).normalize();
      if (Files.isDirectory(candidate.resolve("kernel")) && candidate.endsWith(release)) {
        modules = KernelModules.in(candidate);
        break;
      }
    }
    return new Kernel(
        real,
        release,
        modules,
        read(folder.resolve("config-" + release), folder.resolve("config")));
  }

  private static Kernel inTree(Path image, Path tree) throws IOException {
    String config = read(tree.resolve(".config"));
    // With no modules there is no list of them either, and a search of the tree takes seconds.
    boolean none = config != null && config.contains("\n# CONFIG_MODULES is not set");
    return new Kernel(
        image,
        KernelImage.release(image),
        none ? KernelModules.builtInto(tree) : KernelModules.in(tree),
        config);
  }

  private static @Nullable String read(Path... candidates) throws IOException {
    for (Path file : candidates) {
      if (Files.isRegularFile(file) && Files.isReadable(file)) {
        return "\n" + Files.readString(file, StandardCharsets.ISO_8859_1);
      }
    }
    return null;
  }

  public Path image() {
    return image;
  }

  /** What QEMU is given: the image, or a quicker form of it. */
  public Path bootImage() {
    return bootImage;
  }

  public Kernel bootingFrom(Path quicker) {
    return new Kernel(image, quicker, release, modules, config);
  }

  public String release() {
    return release;
  }

  public KernelModules modules() {
    return modules;
  }

  /** The text of its .config. */
  public Optional<String> configuration() {
    return Optional.ofNullable(config).map(text -> text.substring(1));
  }

  /** What the kernel lacks of these; nothing if its configuration is unknown. */
  public List<String> lacks(List<KernelFeature> features) {
    return lacks(features, Set.of());
  }

  /** The same, but with an unknown configuration it goes by the options that a guest missed. */
  public List<String> lacks(List<KernelFeature> features, Set<String> missed) {
    List<String> lacking = new ArrayList<>();
    for (KernelFeature feature : features) {
      if (config == null && !missed.contains(feature.option())) {
        continue;
      }
      String option = "CONFIG_" + feature.option();
      boolean modular = feature.module() != null && isSet(option + "=m");
      if (!modular && !isSet(option + "=y")) {
        lacking.add(option + (feature.module() == null ? "=y" : "") + " (" + feature.use() + ")");
      } else if (modular && modules.find(Objects.requireNonNull(feature.module())).isEmpty()) {
        lacking.add(
            "%s.ko (%s=m: run 'make modules', or set it to y)".formatted(feature.module(), option));
      }
    }
    return lacking;
  }

  /** Whether it has this module, loadable or built in; or, as a bare image, may have it. */
  public boolean mayHave(String module) {
    return modules.has(module)
        || KernelFeature.POWER.stream()
            .filter(feature -> module.equals(feature.module()))
            .anyMatch(
                feature ->
                    config == null
                        ? modules.folder().isEmpty()
                        : isSet("CONFIG_" + feature.option() + "=y"));
  }

  private boolean isSet(String line) {
    return config != null && config.contains("\n" + line);
  }
}

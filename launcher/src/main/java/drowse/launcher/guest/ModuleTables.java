package drowse.launcher.guest;

import drowse.launcher.host.Folders;
import drowse.launcher.host.Programs;
import drowse.launcher.kernel.Kernel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * The tables in which a real userland's modprobe and udev look modules up. Neither a build tree nor
 * an unpacked package has them, so depmod makes them from links to the modules.
 */
public final class ModuleTables {
  /** For a guest without a userland, and for a kernel whose modules have their own. */
  public static final ModuleTables NONE = new ModuleTables(Map.of());

  private final Map<String, byte[]> files;

  private ModuleTables(Map<String, byte[]> files) {
    this.files = files;
  }

  static boolean areMissing(Kernel kernel) {
    return kernel
        .modules()
        .folder()
        .filter(folder -> !Files.exists(folder.resolve("modules.dep.bin")))
        .isPresent();
  }

  /**
   * Writes nothing beside the modules. {@code depmod} is the command, to which arguments are added.
   */
  static ModuleTables make(Kernel kernel, List<String> depmod) throws IOException {
    Path source = kernel.modules().folder().orElseThrow();
    Path base = Files.createTempDirectory("drowse-");
    try {
      Path stage = Files.createDirectories(base.resolve("lib/modules").resolve(kernel.release()));
      // Some distributions' depmod looks under usr.
      Files.createSymbolicLink(base.resolve("usr"), Path.of("."));
      List<String> order = new ArrayList<>();
      for (Path module : kernel.modules().files()) {
        Files.createDirectories(stage.resolve(module).resolveSibling(""));
        Files.createSymbolicLink(stage.resolve(module), source.resolve(module));
        order.add(module.toString().replaceFirst("\\.ko\\.\\w+$", ".ko"));
      }
      Files.write(stage.resolve("modules.order"), order);
      for (String name : List.of("modules.builtin", "modules.builtin.modinfo")) {
        if (Files.exists(source.resolve(name))) {
          Files.copy(source.resolve(name), stage.resolve(name));
        }
      }
      List<String> command = new ArrayList<>(depmod);
      command.addAll(List.of("-C", "/dev/null", "-b", base.toString(), "--", kernel.release()));
      Programs.lines(command);
      return in(stage);
    } finally {
      Folders.delete(base);
    }
  }

  static ModuleTables in(Path folder) throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    for (Path file : Folders.list(folder)) {
      if (file.getFileName().toString().startsWith("modules.")) {
        files.put(file.getFileName().toString(), Files.readAllBytes(file));
      }
    }
    return new ModuleTables(files);
  }

  void save(Path folder) throws IOException {
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Files.write(folder.resolve(file.getKey()), file.getValue());
    }
  }

  void addTo(Cpio cpio, String folder) throws IOException {
    cpio.folder(folder);
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      cpio.file(folder + "/" + file.getKey(), file.getValue());
    }
  }
}

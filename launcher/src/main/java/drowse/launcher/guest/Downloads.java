package drowse.launcher.guest;

import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.debian.Apt;
import drowse.launcher.debian.Archive;
import drowse.launcher.debian.Cache;
import drowse.launcher.debian.Zstd;
import drowse.launcher.host.Folders;
import drowse.launcher.host.Programs;
import drowse.launcher.kernel.FlatImage;
import drowse.launcher.kernel.Kernel;
import drowse.launcher.kernel.KernelFeature;
import drowse.nvme.text.Names;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The parts of a guest that come from Debian, each fetched into the cache on first use. */
final class Downloads implements AutoCloseable {
  static final String QEMU_PROGRAM = "qemu-system-x86_64";
  static final String ARCHIVE = "files.cpio";
  private static final String FLAT_IMAGE = "vmlinuz";

  /** A cache entry. */
  enum Part {
    QEMU("QEMU"),
    TOOLS("busybox, nvme-cli, smartctl and lspci"),
    FIO("fio"),
    E2FSPROGS("mkfs.ext4 and e2fsck"),
    KMOD("depmod"),
    DEBIAN("Debian's kernel"),
    DEBIAN_BACKPORTS("Debian's backports kernel");

    final String title;

    Part(String title) {
      this.title = title;
    }
  }

  private final Cache cache;
  private final Map<String, String> environment;
  private final Consumer<String> progress;
  private @Nullable Apt apt;
  private @Nullable IOException unreachable;

  Downloads(Map<String, String> environment, Consumer<String> progress) {
    this.cache = new Cache(Cache.home(environment), progress);
    this.environment = environment;
    this.progress = progress;
  }

  /** Throws {@link CannotRunException} if the part is there but damaged, as {@link #get} does. */
  Optional<Path> cached(Part part) {
    return cache.find(Names.of(part)).map(Downloads::checked);
  }

  boolean has(Part part) {
    return cache.find(Names.of(part)).isPresent();
  }

  /** The part's folder. */
  Path get(Part part) throws IOException {
    if (!has(part) && unreachable != null) {
      throw unreachable;
    }
    try {
      return checked(cache.get(Names.of(part), folder -> fetch(part, folder)));
    } catch (FileSystemException e) {
      throw new IOException(
          "%s: %s (DROWSE_CACHE moves the cache)".formatted(e.getFile(), IoErrors.reason(e)), e);
    }
  }

  /** The kernel in a folder that {@link #get} gave. */
  static Kernel kernelIn(Path folder) {
    try {
      return Kernel.at(folder.resolve("vmlinuz"));
    } catch (IOException e) {
      throw damaged(folder, IoErrors.reason(e));
    }
  }

  /** One of Debian's kernels in its {@link FlatImage} form, unless that cannot be made here. */
  Kernel flattened(Kernel kernel) {
    try {
      Path entry = cache.get(flatName(kernel), folder -> flatten(kernel.image(), folder));
      return kernel.bootingFrom(checked(entry).resolve(FLAT_IMAGE));
    } catch (IOException _) {
      // As with a cache that is shared read-only. The image itself boots too, only more slowly.
      return kernel;
    }
  }

  /** Throws {@link CannotRunException} if the kernel's flat form is there but damaged. */
  void checkFlattened(Kernel kernel) {
    cache.find(flatName(kernel)).ifPresent(Downloads::checked);
  }

  /** Those of one of Debian's kernels are kept, since depmod takes a while over its thousands. */
  ModuleTables moduleTables(Kernel kernel, boolean debians) throws IOException {
    if (!ModuleTables.areMissing(kernel)) {
      return ModuleTables.NONE;
    }
    if (debians) {
      Cache.Builder builder =
          folder -> {
            progress.accept("listing the kernel's modules for --root (once)");
            ModuleTables.make(kernel, depmod()).save(folder);
          };
      try {
        return ModuleTables.in(checked(cache.get("modules-" + identity(kernel), builder)));
      } catch (FileSystemException _) {
        // A cache that is shared read-only only costs the time.
      }
    }
    return ModuleTables.make(kernel, depmod());
  }

  /** Debian's reads every kind of compressed module, which the host's may not. */
  private List<String> depmod() throws IOException {
    try {
      Path root = get(Part.KMOD);
      return new Sysroot(root)
          .command("--argv0", "depmod", root.resolve("usr/bin/kmod").toString());
    } catch (IOException e) {
      return List.of(
          Programs.find("depmod")
              .orElseThrow(() -> Locator.outOfReach("depmod is not installed", e))
              .toString());
    }
  }

  private static String flatName(Kernel kernel) {
    return "flat-" + identity(kernel);
  }

  private static String identity(Kernel kernel) {
    return kernel.release() + "-" + kernel.image().toFile().length();
  }

  private static void flatten(Path image, Path folder) throws IOException {
    Path elf = folder.resolve("vmlinux");
    Zstd.expand(
        FlatImage.zstdPayload(image).orElseThrow(() -> new IOException("it is not in zstd")), elf);
    FlatImage.write(image, elf, folder.resolve(FLAT_IMAGE));
    Files.delete(elf);
  }

  private static Path checked(Path entry) {
    try {
      Path archive = entry.resolve(ARCHIVE);
      if (!Cache.isIntact(entry)) {
        throw damaged(entry, "a file has changed");
      }
      if (Files.exists(archive) ? !Cpio.isWhole(archive) : Folders.list(entry).isEmpty()) {
        throw damaged(entry, "it is cut short");
      }
      return entry;
    } catch (IOException e) {
      throw damaged(entry, IoErrors.reason(e));
    }
  }

  private static CannotRunException damaged(Path entry, String how) {
    return new CannotRunException(
        "%s is damaged (%s): delete it, and it is made again".formatted(entry, how));
  }

  private void fetch(Part part, Path folder) throws IOException {
    Apt source = apt();
    progress.accept("getting " + part.title + " (once, into " + Cache.home(environment) + ")");
    switch (part) {
      case QEMU -> fetchQemu(source, folder);
      case TOOLS ->
          ToolArchive.writeBase(
              unpack(source, List.copyOf(ToolArchive.TOOLS.values())),
              Files.newOutputStream(folder.resolve(ARCHIVE)));
      case FIO ->
          ToolArchive.writeFio(
              unpack(source, List.of("fio")), Files.newOutputStream(folder.resolve(ARCHIVE)));
      case E2FSPROGS ->
          ToolArchive.writeExt4(
              unpack(source, List.of("e2fsprogs")), Files.newOutputStream(folder.resolve(ARCHIVE)));
      case KMOD ->
          source.unpackWithDependencies(
              Apt.STABLE, List.of("kmod", "liblzma5", "libzstd1"), folder);
      case DEBIAN -> fetchKernel(source, Apt.STABLE, folder);
      case DEBIAN_BACKPORTS -> fetchKernel(source, Apt.BACKPORTS, folder);
    }
  }

  private Apt apt() throws IOException {
    if (apt == null) {
      try {
        apt = Apt.open(Archive.find(environment), cache.scratch(), progress);
      } catch (IOException e) {
        unreachable = e;
        throw e;
      }
    }
    return apt;
  }

  private Sysroot unpack(Apt source, List<String> packages) throws IOException {
    Path root = cache.scratch();
    source.unpackWithDependencies(Apt.STABLE, packages, root);
    return new Sysroot(root);
  }

  private static void fetchQemu(Apt source, Path folder) throws IOException {
    source.unpackWithDependencies(Apt.BACKPORTS, List.of("qemu-system-x86"), folder);
    for (String unused :
        List.of(
            "etc",
            "var",
            "usr/share/doc",
            "usr/share/locale",
            "usr/share/man",
            "usr/bin/qemu-system-i386")) {
      Folders.delete(folder.resolve(unused));
    }
    Path starter = Files.write(folder.resolve(QEMU_PROGRAM), Initramfs.resource("qemu.sh"));
    Files.setPosixFilePermissions(starter, PosixFilePermissions.fromString("rwxr-xr-x"));
    if (!HostQemu.hasVfioUser(starter)) {
      throw new IOException("the QEMU in " + Apt.BACKPORTS + " has no vfio-user-pci device");
    }
  }

  private static void fetchKernel(Apt source, String suite, Path folder) throws IOException {
    source.unpackKernel(suite, folder);
    Path image;
    try (Stream<Path> files =
        Files.find(folder, 5, (file, kind) -> kind.isRegularFile() && isImage(file))) {
      image = files.findFirst().orElseThrow(() -> new IOException("no vmlinuz in " + suite));
    }
    Files.createSymbolicLink(folder.resolve("vmlinuz"), folder.relativize(image));
    Kernel kernel = Kernel.at(image);
    // Whatever every boot would decompress is decompressed once, here.
    for (var module :
        kernel.modules().inLoadOrder(KernelFeature.modulesOf(KernelFeature.ESSENTIAL))) {
      Files.write(
          Path.of(module.file().toString().replaceFirst("\\.ko\\.\\w+$", ".ko")), module.content());
    }
  }

  private static boolean isImage(Path file) {
    return file.getFileName().toString().startsWith("vmlinuz");
  }

  @Override
  public void close() throws IOException {
    cache.close();
  }
}

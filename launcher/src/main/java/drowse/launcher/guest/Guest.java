package drowse.launcher.guest;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.guest.Downloads.Part;
import drowse.launcher.host.Folders;
import drowse.launcher.host.Programs;
import drowse.launcher.kernel.Kernel;
import drowse.launcher.kernel.KernelFeature;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that a guest boots from, found or fetched once and good for any number of boots.
 *
 * @param tools the archives of Debian's tools by name, "base" and "fio"; empty to use the host's
 */
public record Guest(Path qemu, boolean kvm, Kernel kernel, Map<String, Path> tools) {
  static final String FIO = "fio";
  static final String BASE = "base";
  static final String HOST_KERNEL = "host";
  static final Map<String, Part> DEBIAN_KERNELS =
      Map.of("debian", Part.DEBIAN, "debian-backports", Part.DEBIAN_BACKPORTS);

  /** Finds what the settings call for, downloading what is missing. */
  public static Guest prepare(GuestSettings settings, Consumer<String> progress) {
    Map<String, String> environment = System.getenv();
    boolean kvm = HostQemu.kvmObstacle(environment).isEmpty();
    try (Downloads downloads = new Downloads(environment, progress)) {
      Optional<Path> ownQemu = Optional.ofNullable(settings.qemu()).map(Guest::checkedQemu);
      Kernel kernel = kernel(settings.kernel(), downloads, progress);
      check(kernel, settings);
      Path qemu = ownQemu.or(HostQemu::find).orElseGet(() -> debianQemu(downloads));
      return new Guest(qemu, kvm, kernel, tools(settings, downloads, progress));
    } catch (IOException e) {
      throw new CannotRunException("cannot prepare the guest: " + IoErrors.reason(e), e);
    }
  }

  static Path checkedQemu(Path given) {
    Path qemu = given.getParent() == null ? Programs.find(given.toString()).orElse(given) : given;
    if (!Files.isRegularFile(qemu) || !Files.isExecutable(qemu)) {
      throw new BadInputException("--qemu " + given + ": no such program");
    }
    try {
      if (!HostQemu.hasVfioUser(qemu.toAbsolutePath())) {
        throw new CannotRunException(
            given + " has no vfio-user-pci device, which came in QEMU 10.1; leave out --qemu");
      }
    } catch (IOException e) {
      throw new CannotRunException("--qemu " + given + ": " + IoErrors.reason(e), e);
    }
    return qemu.toAbsolutePath();
  }

  private static Path debianQemu(Downloads downloads) {
    try {
      return downloads.get(Part.QEMU).resolve(Downloads.QEMU_PROGRAM);
    } catch (IOException e) {
      throw outOfReach("no QEMU with vfio-user-pci (10.1 or later) is installed", e);
    }
  }

  private static Kernel kernel(
      @Nullable String choice, Downloads downloads, Consumer<String> progress) {
    Part part = choice == null ? Part.DEBIAN : DEBIAN_KERNELS.get(choice);
    if (part == null) {
      return ownKernel(Objects.requireNonNull(choice));
    }
    try {
      return Downloads.kernelIn(downloads.get(part));
    } catch (IOException e) {
      if (choice != null) {
        throw outOfReach("the kernel '" + choice + "' is not in the cache", e);
      }
      Path image =
          hostKernel().orElseThrow(() -> outOfReach("the host has no readable kernel image", e));
      progress.accept("using the host's kernel, as Debian's is out of reach: " + e.getMessage());
      return ownKernel(image.toString());
    }
  }

  public static Kernel ownKernel(String choice) {
    Path path =
        choice.equals(HOST_KERNEL)
            ? hostKernel()
                .orElseThrow(() -> new CannotRunException("the host has no readable kernel image"))
            : Path.of(choice);
    try {
      return Kernel.at(path);
    } catch (IOException e) {
      String names = choice.contains("/") ? "" : " (names: debian, debian-backports, host)";
      throw new BadInputException("--kernel " + choice + ": " + IoErrors.reason(e) + names, e);
    }
  }

  /** The running kernel's image, else that of any other installed one. */
  static Optional<Path> hostKernel() {
    List<String> releases = new ArrayList<>(List.of(System.getProperty("os.version")));
    try {
      Folders.list(Path.of("/lib/modules"))
          .reversed()
          .forEach(folder -> releases.add(folder.getFileName().toString()));
    } catch (IOException _) {
      // The running kernel's is then the only candidate.
    }
    return releases.stream()
        .flatMap(name -> Stream.of("/boot/vmlinuz-" + name, "/lib/modules/" + name + "/vmlinuz"))
        .map(Path::of)
        .filter(Files::isReadable)
        .findFirst();
  }

  private static void check(Kernel kernel, GuestSettings settings) {
    List<String> lacking = kernel.lacks(KernelFeature.neededFor(settings));
    if (!lacking.isEmpty()) {
      throw new CannotRunException(
          "the kernel " + kernel.image() + " lacks:\n  " + String.join("\n  ", lacking));
    }
    for (String extra : settings.with()) {
      if (!extra.equals(FIO) && !kernel.modules().has(extra)) {
        throw new BadInputException(
            "cannot add '%s' to the guest: it is neither fio nor a module of Linux %s"
                .formatted(extra, kernel.release()));
      }
    }
  }

  private static Map<String, Path> tools(
      GuestSettings settings, Downloads downloads, Consumer<String> progress) {
    boolean fio = settings.with().contains(FIO);
    try {
      Path base = downloads.get(Part.TOOLS).resolve(Downloads.ARCHIVE);
      return fio
          ? Map.of(BASE, base, FIO, downloads.get(Part.FIO).resolve(Downloads.ARCHIVE))
          : Map.of(BASE, base);
    } catch (IOException e) {
      // One C library serves all programs, so the host's fio cannot join Debian's other tools.
      for (String program : fio ? List.of(FIO, "busybox") : List.of("busybox")) {
        if (Programs.find(program).isEmpty()) {
          throw outOfReach(program + " is not installed", e);
        }
      }
      progress.accept("using the host's tools, as Debian's are out of reach: " + e.getMessage());
      return Map.of();
    }
  }

  private static CannotRunException outOfReach(String problem, IOException cause) {
    return new CannotRunException(
        "%s, and Debian's packages are out of reach: %s\nSee 'drowse doctor'."
            .formatted(problem, IoErrors.reason(cause)),
        cause);
  }
}

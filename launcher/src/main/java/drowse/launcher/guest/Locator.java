package drowse.launcher.guest;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.guest.Downloads.Part;
import drowse.launcher.host.Folders;
import drowse.launcher.host.Programs;
import drowse.launcher.kernel.Kernel;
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

/** Chooses the QEMU and the kernel of a run, for the run itself and for {@link Doctor}. */
final class Locator {
  private static final String HOST_KERNEL = "host";
  private static final Map<String, Part> DEBIAN_KERNELS =
      Map.of("debian", Part.DEBIAN, "debian-backports", Part.DEBIAN_BACKPORTS);

  /** The folders of Debian's parts. */
  interface Source {
    /**
     * Empty for a part that could be fetched, from a source that only looks.
     *
     * @throws IOException if it is out of reach
     */
    Optional<Path> folder(Part part) throws IOException;
  }

  private final GuestSettings settings;
  private final Source debian;
  private final Consumer<String> progress;
  private boolean choseDebiansKernel;

  Locator(GuestSettings settings, Source debian, Consumer<String> progress) {
    this.settings = settings;
    this.debian = debian;
    this.progress = progress;
  }

  /** The one given, else the host's if it will do, else Debian's. */
  Optional<Path> qemu() {
    Optional<Path> own =
        Optional.ofNullable(settings.qemu()).map(Locator::checked).or(HostQemu::find);
    try {
      return own.isPresent()
          ? own
          : debian.folder(Part.QEMU).map(at -> at.resolve(Downloads.QEMU_PROGRAM));
    } catch (IOException e) {
      throw outOfReach("no QEMU with vfio-user-pci (10.1 or later) is installed", e);
    }
  }

  /** The one given, else Debian's, else the host's. */
  Optional<Kernel> kernel() {
    String choice = settings.kernel();
    Part part = choice == null ? Part.DEBIAN : DEBIAN_KERNELS.get(choice);
    if (part == null) {
      return Optional.of(ownKernel(Objects.requireNonNull(choice)));
    }
    try {
      Optional<Path> folder = debian.folder(part);
      choseDebiansKernel = true;
      return folder.map(Downloads::kernelIn);
    } catch (IOException e) {
      if (choice != null) {
        throw outOfReach("the kernel '" + choice + "' is not in the cache", e);
      }
      Path image =
          hostKernel().orElseThrow(() -> outOfReach("the host has no readable kernel image", e));
      progress.accept("using the host's kernel, as Debian's is out of reach: " + e.getMessage());
      return Optional.of(ownKernel(image.toString()));
    }
  }

  boolean choseDebiansKernel() {
    return choseDebiansKernel;
  }

  static CannotRunException outOfReach(String problem, IOException cause) {
    return new CannotRunException(
        "%s, and Debian's packages are out of reach: %s\nSee 'drowse doctor'."
            .formatted(problem, IoErrors.reason(cause)),
        cause);
  }

  private static Path checked(Path given) {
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

  private static Kernel ownKernel(String choice) {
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
  private static Optional<Path> hostKernel() {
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
}

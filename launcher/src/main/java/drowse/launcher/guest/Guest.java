package drowse.launcher.guest;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.guest.Downloads.Part;
import drowse.launcher.host.Programs;
import drowse.launcher.kernel.Kernel;
import drowse.launcher.kernel.KernelFeature;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * All that a guest boots from, found or fetched once and good for any number of boots.
 *
 * @param tools the archives of Debian's tools; empty to use the host's
 */
public record Guest(
    Path qemu, boolean kvm, Kernel kernel, List<Path> tools, ModuleTables moduleTables) {
  static final String FIO = "fio";
  static final String EXT4 = "ext4";

  /** Finds what the settings call for, downloading what is missing. */
  public static Guest prepare(GuestSettings settings, Consumer<String> progress) {
    Map<String, String> environment = System.getenv();
    boolean kvm = HostQemu.kvmObstacle(environment).isEmpty();
    try (Downloads downloads = new Downloads(environment, progress)) {
      Locator locator = new Locator(settings, part -> Optional.of(downloads.get(part)), progress);
      // A bad --qemu shows before any download, and a kernel that will not do before QEMU's.
      Optional<Path> given = settings.qemu() == null ? Optional.empty() : locator.qemu();
      Kernel kernel = locator.kernel().orElseThrow();
      check(kernel, settings);
      Path qemu = given.or(locator::qemu).orElseThrow();
      // With KVM, decompressing takes no time. A user's own kernel always boots as it was built.
      boolean flatten = !kvm && locator.choseDebiansKernel();
      return new Guest(
          qemu,
          kvm,
          flatten ? downloads.flattened(kernel) : kernel,
          tools(settings, downloads, progress),
          settings.root() == null
              ? ModuleTables.NONE
              : downloads.moduleTables(kernel, locator.choseDebiansKernel()));
    } catch (IOException e) {
      throw new CannotRunException("cannot prepare the guest: " + IoErrors.reason(e), e);
    }
  }

  /** Throws {@link CannotRunException} with the options that the kernel lacks. */
  public static void require(Kernel kernel, List<KernelFeature> features) {
    List<String> lacking = kernel.lacks(features);
    if (!lacking.isEmpty()) {
      throw new CannotRunException(
          "the kernel " + kernel.image() + " lacks:\n  " + String.join("\n  ", lacking));
    }
  }

  /** Apart from {@link #prepare}, since one guest serves scenarios with and without callers. */
  public void checkTracing(GuestSettings settings) {
    if (settings.traceCallers()) {
      require(kernel, KernelFeature.CALLERS);
    }
  }

  private static void check(Kernel kernel, GuestSettings settings) {
    require(kernel, settings.kernelNeeds());
    missingTool(kernel, settings.tools())
        .ifPresent(
            problem -> {
              throw new BadInputException(problem);
            });
  }

  /** Why one of these cannot be added to a guest with this kernel. */
  public static Optional<String> missingTool(Kernel kernel, List<String> tools) {
    return tools.stream()
        .filter(extra -> !extra.equals(FIO) && !kernel.mayHave(extra))
        .findFirst()
        .map(
            extra ->
                "cannot add '%s' to the guest: it is neither fio nor a module of Linux %s"
                    .formatted(extra, kernel.release()));
  }

  private static List<Path> tools(
      GuestSettings settings, Downloads downloads, Consumer<String> progress) {
    boolean fio = settings.wantsProgram(FIO);
    try {
      List<Path> folders = new ArrayList<>(List.of(downloads.get(Part.TOOLS)));
      if (fio) {
        folders.add(downloads.get(Part.FIO));
      }
      if (settings.wantsProgram(EXT4)) {
        ext4Programs(downloads, progress).ifPresent(folders::add);
      }
      return folders.stream().map(folder -> folder.resolve(Downloads.ARCHIVE)).toList();
    } catch (IOException e) {
      // One C library serves all programs, so the host's fio cannot join Debian's other tools.
      for (String program : fio ? List.of(FIO, "busybox") : List.of("busybox")) {
        if (Programs.find(program).isEmpty()) {
          throw Locator.outOfReach(program + " is not installed", e);
        }
      }
      progress.accept("using the host's tools, as Debian's are out of reach: " + e.getMessage());
      return List.of();
    }
  }

  /** Mounting needs only the module, so a run goes on without these. */
  private static Optional<Path> ext4Programs(Downloads downloads, Consumer<String> progress) {
    try {
      return Optional.of(downloads.get(Part.E2FSPROGS));
    } catch (IOException e) {
      progress.accept(
          "the guest gets no mkfs.ext4, as Debian's is out of reach: " + e.getMessage());
      return Optional.empty();
    }
  }
}

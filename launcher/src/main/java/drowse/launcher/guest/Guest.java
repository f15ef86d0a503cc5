package drowse.launcher.guest;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.guest.Downloads.Part;
import drowse.launcher.host.Programs;
import drowse.launcher.kernel.Kernel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * All that a guest boots from, found or fetched once and good for any number of boots.
 *
 * @param tools the archives of Debian's tools by name, "base" and "fio"; empty to use the host's
 */
public record Guest(Path qemu, boolean kvm, Kernel kernel, Map<String, Path> tools) {
  static final String FIO = "fio";
  static final String BASE = "base";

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
      return new Guest(qemu, kvm, kernel, tools(settings, downloads, progress));
    } catch (IOException e) {
      throw new CannotRunException("cannot prepare the guest: " + IoErrors.reason(e), e);
    }
  }

  private static void check(Kernel kernel, GuestSettings settings) {
    List<String> lacking = kernel.lacks(settings.kernelNeeds());
    if (!lacking.isEmpty()) {
      throw new CannotRunException(
          "the kernel " + kernel.image() + " lacks:\n  " + String.join("\n  ", lacking));
    }
    for (String extra : settings.tools()) {
      if (!extra.equals(FIO) && !kernel.modules().has(extra)) {
        throw new BadInputException(
            "cannot add '%s' to the guest: it is neither fio nor a module of Linux %s"
                .formatted(extra, kernel.release()));
      }
    }
  }

  private static Map<String, Path> tools(
      GuestSettings settings, Downloads downloads, Consumer<String> progress) {
    boolean fio = settings.tools().contains(FIO);
    try {
      Path base = downloads.get(Part.TOOLS).resolve(Downloads.ARCHIVE);
      return fio
          ? Map.of(BASE, base, FIO, downloads.get(Part.FIO).resolve(Downloads.ARCHIVE))
          : Map.of(BASE, base);
    } catch (IOException e) {
      // One C library serves all programs, so the host's fio cannot join Debian's other tools.
      for (String program : fio ? List.of(FIO, "busybox") : List.of("busybox")) {
        if (Programs.find(program).isEmpty()) {
          throw Locator.outOfReach(program + " is not installed", e);
        }
      }
      progress.accept("using the host's tools, as Debian's are out of reach: " + e.getMessage());
      return Map.of();
    }
  }
}

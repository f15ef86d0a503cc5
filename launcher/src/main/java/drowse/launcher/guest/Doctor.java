package drowse.launcher.guest;

import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.debian.Apt;
import drowse.launcher.debian.Archive;
import drowse.launcher.debian.Cache;
import drowse.launcher.guest.Downloads.Part;
import drowse.launcher.host.Folders;
import drowse.launcher.host.Programs;
import drowse.launcher.kernel.Kernel;
import drowse.launcher.kernel.KernelFeature;
import drowse.nvme.text.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Looks, without downloading anything, at what a run would use. */
public final class Doctor {
  /** How a need is met. */
  public enum Verdict {
    OK,
    /** Comes from Debian on first use. */
    FETCH,
    /** Runs work without it, but slower or with less. */
    NOTE,
    MISSING
  }

  /** One line of the report. */
  public record Finding(Verdict verdict, String subject, String detail) {}

  private static final String FETCHED = "comes from Debian on first use";

  private final GuestSettings settings;
  private final Locator locator;
  private final Downloads downloads;
  private final List<Finding> findings = new ArrayList<>();
  private boolean canFetch;

  private Doctor(GuestSettings settings, Downloads downloads) {
    this.settings = settings;
    this.downloads = downloads;
    this.locator = new Locator(settings, this::lookFor, _ -> {});
  }

  public static List<Finding> examine(GuestSettings settings) {
    Map<String, String> environment = System.getenv();
    try (Downloads downloads = new Downloads(environment, _ -> {})) {
      Doctor doctor = new Doctor(settings, downloads);
      doctor.add(Verdict.OK, "java", Runtime.version() + ", " + System.getProperty("java.home"));
      doctor.sources(environment);
      doctor.qemu();
      HostQemu.kvmObstacle(environment)
          .ifPresentOrElse(
              why ->
                  doctor.add(Verdict.NOTE, "kvm", why + "; guests are emulated, which is slower"),
              doctor::kvmChosen);
      doctor.kernel();
      doctor.tools();
      return doctor.findings;
    } catch (IOException e) {
      throw new CannotRunException("cannot examine this machine: " + IoErrors.reason(e), e);
    }
  }

  private void sources(Map<String, String> environment) {
    Path home = Cache.home(environment).toAbsolutePath();
    Path existing = home;
    while (!Files.exists(existing)) {
      existing = Objects.requireNonNull(existing.getParent());
    }
    boolean writable = Files.isDirectory(existing) && Files.isWritable(existing);
    add(
        writable ? Verdict.OK : Verdict.NOTE,
        "cache",
        home + (writable ? "" : " cannot be written; set DROWSE_CACHE to download"));
    boolean complete = Stream.of(Part.QEMU, Part.TOOLS, Part.DEBIAN).allMatch(downloads::has);
    try {
      Archive archive = Archive.find(environment);
      if (!complete) {
        checkReachable(archive);
      }
      canFetch = writable;
      add(Verdict.OK, "debian", archive.displayName() + (complete ? " (not contacted)" : ""));
    } catch (IOException e) {
      add(Verdict.NOTE, "debian", "out of reach: " + IoErrors.reason(e));
    }
  }

  private static void checkReachable(Archive archive) throws IOException {
    Path state = Files.createTempDirectory("drowse-apt");
    try {
      Apt.open(archive, state, _ -> {});
    } finally {
      Folders.delete(state);
    }
  }

  private void kvmChosen() {
    HostQemu.kvmObstacle(Map.of())
        .ifPresentOrElse(
            why -> add(Verdict.NOTE, "kvm", "DROWSE_ACCEL asks for it, but " + why),
            () -> add(Verdict.OK, "kvm", "usable"));
  }

  private void qemu() {
    try {
      Optional<Path> qemu = locator.qemu();
      if (qemu.isEmpty()) {
        add(Verdict.FETCH, "qemu", FETCHED);
      } else {
        String version = Programs.lines(List.of(qemu.get().toString(), "--version")).getFirst();
        add(Verdict.OK, "qemu", qemu.get() + ", " + version.replace("QEMU emulator ", ""));
      }
    } catch (IOException e) {
      add(Verdict.MISSING, "qemu", "it does not start: " + IoErrors.reason(e));
    } catch (CannotRunException e) {
      add(
          Verdict.MISSING,
          "qemu",
          settings.qemu() != null || e.getCause() == null
              ? String.valueOf(e.getMessage())
              : "not found: install a QEMU with vfio-user-pci (10.1 or later)");
    }
  }

  private void kernel() {
    try {
      locator.kernel().ifPresentOrElse(this::describe, () -> add(Verdict.FETCH, "kernel", FETCHED));
    } catch (CannotRunException e) {
      add(
          Verdict.MISSING,
          "kernel",
          e.getCause() == null
              ? String.valueOf(e.getMessage())
              : "not found: give --kernel, or install a readable one in /boot");
    }
  }

  private Optional<Path> lookFor(Part part) throws IOException {
    Optional<Path> folder = downloads.cached(part);
    if (folder.isEmpty() && !canFetch) {
      throw new IOException("it cannot be fetched");
    }
    return folder;
  }

  private void describe(Kernel kernel) {
    if (locator.choseDebiansKernel()) {
      downloads.checkFlattened(kernel);
    }
    add(Verdict.OK, "kernel", kernel.image() + ", " + kernel.release());
    if (kernel.configuration().isEmpty()) {
      add(Verdict.NOTE, "kernel", "its configuration was not found, so its options are unchecked");
    }
    List<KernelFeature> needed =
        Stream.concat(settings.kernelNeeds().stream(), KernelFeature.VERDICT.stream()).toList();
    kernel.lacks(needed).forEach(option -> add(Verdict.MISSING, "kernel", option));
    List<KernelFeature> optional =
        Stream.of(
                KernelFeature.SHARE,
                KernelFeature.ROOT,
                KernelFeature.ROOT_IMAGE,
                KernelFeature.POWER)
            .flatMap(List::stream)
            .filter(feature -> !needed.contains(feature))
            .toList();
    kernel.lacks(optional).forEach(option -> add(Verdict.NOTE, "kernel", "lacks " + option));
  }

  private void tools() {
    if (!downloads.has(Part.TOOLS) && !canFetch) {
      ToolArchive.TOOLS.forEach(this::hostTool);
      hostTool(Guest.FIO, Guest.FIO);
      return;
    }
    for (Part part : List.of(Part.TOOLS, Part.FIO, Part.E2FSPROGS)) {
      try {
        downloads
            .cached(part)
            .ifPresentOrElse(
                _ -> add(Verdict.OK, Names.of(part), "Debian's " + part.title + ", in the cache"),
                () ->
                    absent(Names.of(part), Verdict.NOTE, "install it, with busybox, on the host"));
      } catch (CannotRunException e) {
        add(Verdict.MISSING, Names.of(part), String.valueOf(e.getMessage()));
      }
    }
  }

  private void hostTool(String program, String debianPackage) {
    Verdict ifAbsent = program.equals("busybox") ? Verdict.MISSING : Verdict.NOTE;
    Programs.find(program)
        .ifPresentOrElse(
            file -> add(Verdict.OK, program, file.toString()),
            () -> absent(program, ifAbsent, "install the package " + debianPackage));
  }

  private void absent(String subject, Verdict withoutDebian, String remedy) {
    if (canFetch) {
      add(Verdict.FETCH, subject, FETCHED);
    } else {
      add(withoutDebian, subject, "not found: " + remedy);
    }
  }

  private void add(Verdict verdict, String subject, String detail) {
    findings.add(new Finding(verdict, subject, detail));
  }
}

package drowse.launcher.guest;

import drowse.launcher.BadInputException;
import drowse.launcher.IoErrors;
import drowse.launcher.host.Programs;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** What the host offers for running a VM. */
public final class HostQemu {
  private static final Path KVM = Path.of("/dev/kvm");

  private HostQemu() {}

  /** Distributions leave devices out and backport them, so the version does not tell. */
  static boolean hasVfioUser(Path qemu) throws IOException {
    return Programs.lines(List.of(qemu.toString(), "-device", "help")).stream()
        .anyMatch(line -> line.contains("\"vfio-user-pci\""));
  }

  /** The QEMU on the PATH, if it will do. */
  static Optional<Path> find() {
    Optional<Path> qemu = Programs.find(Downloads.QEMU_PROGRAM);
    try {
      return qemu.isPresent() && hasVfioUser(qemu.get()) ? qemu : Optional.empty();
    } catch (IOException _) {
      return Optional.empty();
    }
  }

  /** Why guests cannot use KVM; empty if they can. */
  public static Optional<String> kvmObstacle(Map<String, String> environment) {
    String chosen = environment.getOrDefault("DROWSE_ACCEL", "");
    if (!chosen.isEmpty()) {
      return switch (chosen) {
        case "kvm" -> Optional.empty();
        case "tcg" -> Optional.of("DROWSE_ACCEL is tcg");
        default -> throw new BadInputException("DROWSE_ACCEL is '" + chosen + "', not kvm or tcg");
      };
    }
    try (var _ = FileChannel.open(KVM, StandardOpenOption.READ, StandardOpenOption.WRITE);
        Stream<String> cpu = Files.lines(Path.of("/proc/cpuinfo"))) {
      // Some sandboxes have a /dev/kvm with no hardware behind it. It opens and makes VMs, but a
      // stock kernel dies on it with an emulation failure.
      String flags = cpu.filter(line -> line.startsWith("flags")).findFirst().orElse("") + " ";
      return flags.contains(" vmx ") || flags.contains(" svm ")
          ? Optional.empty()
          : Optional.of("the processor offers no hardware virtualization");
    } catch (IOException e) {
      return Optional.of(KVM + ": " + IoErrors.reason(e));
    }
  }
}

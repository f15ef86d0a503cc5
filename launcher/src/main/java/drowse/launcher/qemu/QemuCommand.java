package drowse.launcher.qemu;

import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.guest.Userland;
import drowse.launcher.host.Shell;
import drowse.launcher.kernel.KernelArguments;
import drowse.launcher.platform.Platform;
import drowse.nvme.text.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The whole QEMU command of a boot, and the names of the lines that it connects to the host. */
public final class QemuCommand {
  public static final String MONITOR = "qmp";
  public static final String CONSOLE = "console";
  public static final String WAKE = "wake";
  public static final String TERMINAL = "terminal";
  public static final String STDIN = "stdin";
  public static final String STDOUT = "stdout";
  public static final String STDERR = "stderr";
  public static final String PROGRESS = "progress";
  public static final String CALLERS = "callers";
  private static final String WAKE_TABLE = "wake.aml";
  static final String DRIVE = "drive";
  public static final String INITRAMFS = "initramfs";

  /** Init's channel, then the helper's. */
  public static final List<String> CHANNELS =
      IntStream.range(0, 7).mapToObj(i -> "channel" + i).toList();

  /** In the guest, ttyS0 and up. */
  private static final List<String> SERIAL = List.of(CONSOLE, WAKE, TERMINAL);

  /** In the guest, virtio ports 1 and up; channel.sh has the same numbers. */
  private static final List<String> VIRTIO =
      Stream.of(List.of(STDIN, STDOUT, STDERR), CHANNELS, List.of(PROGRESS, CALLERS))
          .flatMap(List::stream)
          .toList();

  static final List<String> LINES =
      Stream.of(List.of(MONITOR), SERIAL, VIRTIO).flatMap(List::stream).toList();

  /**
   * Linux leaves a virtio device with No_Soft_Reset running through a suspend, so the streams lose
   * nothing. Otherwise it resets the ports, and 7.3 never reconnects them.
   */
  private static final String SURVIVES = ",x-pcie-pm-no-soft-reset=on";

  private static final String READ_ONLY = ",readonly=on";

  private QemuCommand() {}

  /** The command, for a boot whose sockets and initramfs are in {@code folder}. */
  public static List<String> of(
      Guest guest, GuestSettings settings, List<String> hardware, Path folder) {
    List<String> command = new ArrayList<>(List.of(guest.qemu().toString()));
    add(command, "-nodefaults", "-no-user-config", "-no-reboot", "-display", "none");
    if (guest.kvm()) {
      // With the second, QEMU itself falls back if KVM refuses to make a VM.
      add(command, "-accel", "kvm", "-accel", "tcg", "-cpu", "max");
    } else {
      // Without RDRAND, the first program that wants random bytes waits a second for them.
      add(command, "-accel", "tcg", "-cpu", "qemu64,+rdrand");
    }
    add(command, "-smp", Integer.toString(settings.cpus()));
    command.addAll(QemuArguments.machine(settings.memoryMebibytes() + "M"));
    command.addAll(hardware);
    command.addAll(settings.dmi().qemuArguments());
    if (!hardware.contains(QemuArguments.ACPI_TABLE)) {
      add(command, QemuArguments.ACPI_TABLE, QemuArguments.table(folder.resolve(WAKE_TABLE)));
    }
    add(command, "-kernel", guest.kernel().bootImage().toString());
    add(command, "-initrd", folder.resolve(INITRAMFS).toString());
    add(command, "-append", KernelArguments.commandLine(settings.append()));
    for (String line : LINES) {
      add(
          command,
          "-chardev",
          "socket,id=" + line + ",path=" + QemuArguments.escaped(folder.resolve(line)));
    }
    add(command, "-qmp", "chardev:" + MONITOR);
    SERIAL.forEach(line -> add(command, "-serial", "chardev:" + line));
    add(command, "-device", "pcie-root-port,id=drowse-lines,chassis=201");
    add(
        command,
        "-device",
        "virtio-serial-pci,bus=drowse-lines,max_ports=" + (VIRTIO.size() + 1) + SURVIVES);
    for (int i = 0; i < VIRTIO.size(); i++) {
      add(command, "-device", "virtserialport,nr=" + (i + 1) + ",chardev=" + VIRTIO.get(i));
    }
    Path share = settings.share();
    if (share != null) {
      addFolder(command, "share", 202, share, "");
    }
    Userland root = settings.root();
    if (root != null) {
      addRoot(command, root);
      guest
          .kernel()
          .modules()
          .folder()
          .ifPresent(modules -> addFolder(command, "modules", 204, modules, READ_ONLY));
    }
    command.addAll(settings.qemuArguments());
    return command;
  }

  /** Writes into the folder the firmware tables that the command names. */
  public static void writeTables(Path folder) throws IOException {
    Files.write(folder.resolve(WAKE_TABLE), Platform.PLAIN.table());
  }

  /** The command for a shell, with a stand-in for the folder that each boot makes. */
  public static String example(
      Guest guest, GuestSettings settings, Function<Path, List<String>> hardwareAt) {
    Path folder = Path.of("/tmp/drowse-XXXXXX");
    return Shell.line(of(guest, settings, hardwareAt.apply(folder.resolve(DRIVE)), folder));
  }

  private static void addRoot(List<String> command, Userland root) {
    if (!root.isImage()) {
      addFolder(command, "root", 203, root.path(), READ_ONLY);
      return;
    }
    String file = ",file=" + QemuArguments.escaped(root.path());
    add(command, "-drive", "if=none,id=root,format=" + Names.of(root.kind()) + READ_ONLY + file);
    add(command, "-device", "pcie-root-port,id=drowse-root,chassis=203");
    add(command, "-device", "virtio-blk-pci,bus=drowse-root,drive=root" + SURVIVES);
  }

  private static void addFolder(
      List<String> command, String tag, int chassis, Path folder, String options) {
    String path = ",path=" + QemuArguments.escaped(folder);
    add(
        command,
        "-fsdev",
        "local,id=" + tag + ",security_model=none,multidevs=remap" + options + path);
    add(command, "-device", "pcie-root-port,id=drowse-" + tag + ",chassis=" + chassis);
    add(
        command,
        "-device",
        "virtio-9p-pci,bus=drowse-%s,fsdev=%<s,mount_tag=%<s".formatted(tag) + SURVIVES);
  }

  private static void add(List<String> command, String... words) {
    command.addAll(List.of(words));
  }
}

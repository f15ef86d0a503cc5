package drowse.launcher.kernel;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Something that Drowse needs of a guest's kernel.
 *
 * @param option the config option, without "CONFIG_"
 * @param module the module that may provide it, or null if it must be built in
 * @param words a regular expression that finds the scripts which take its absence for a bug;
 *     init.sh looks for each such feature in the guest
 */
public record KernelFeature(
    String option, @Nullable String module, String use, @Nullable String words) {
  static final KernelFeature NVME = new KernelFeature("BLK_DEV_NVME", "nvme", "the NVMe driver");

  /** No guest runs without these. */
  public static final List<KernelFeature> ESSENTIAL =
      List.of(
          new KernelFeature("64BIT", null, "the guest's programs"),
          new KernelFeature("BLK_DEV_INITRD", null, "the guest's root"),
          new KernelFeature("BINFMT_ELF", null, "running programs"),
          new KernelFeature("BINFMT_SCRIPT", null, "running scripts"),
          new KernelFeature("DEVTMPFS", null, "/dev"),
          new KernelFeature("PROC_FS", null, "/proc"),
          new KernelFeature("SYSFS", null, "/sys"),
          new KernelFeature("ACPI", null, "power-off"),
          new KernelFeature("PCI", null, "the drive's bus"),
          new KernelFeature("SERIAL_8250_CONSOLE", null, "kernel messages"),
          new KernelFeature("VIRTIO_PCI", "virtio_pci", "the channels to the host"),
          new KernelFeature("VIRTIO_CONSOLE", "virtio_console", "the channels to the host"),
          NVME);

  /** Without these a kernel's faults go unseen, so a pass would mean nothing. */
  public static final List<KernelFeature> VERDICT =
      List.of(
          new KernelFeature("PRINTK", null, "a verdict: the kernel's reports"),
          new KernelFeature("BUG", null, "a verdict: WARN() and BUG()"),
          new KernelFeature("SYSCTL", null, "a verdict: the kernel's taint"));

  public static final List<KernelFeature> SHARE =
      List.of(
          new KernelFeature("NET_9P", "9pnet", "--share and --root"),
          new KernelFeature("NET_9P_VIRTIO", "9pnet_virtio", "--share and --root"),
          new KernelFeature("9P_FS", "9p", "--share and --root"));

  /** These come on top of {@link #SHARE}. */
  public static final List<KernelFeature> ROOT =
      List.of(
          new KernelFeature("TMPFS", null, "--root"),
          new KernelFeature("OVERLAY_FS", "overlay", "--root"));

  public static final List<KernelFeature> ROOT_IMAGE =
      List.of(new KernelFeature("VIRTIO_BLK", "virtio_blk", "--root with an image"));

  public static final List<KernelFeature> CALLERS =
      List.of(
          new KernelFeature("FTRACE", null, "--trace-callers"),
          new KernelFeature(
              "EVENT_TRACING", null, "--trace-callers; CONFIG_ENABLE_DEFAULT_TRACERS selects it"),
          new KernelFeature("STACKTRACE", null, "--trace-callers"),
          new KernelFeature("KALLSYMS", null, "--trace-callers"));

  /** A guest runs without these, but some scenarios give no verdict, or tell less. */
  public static final List<KernelFeature> POWER =
      List.of(
          new KernelFeature("SUSPEND", null, "drowse suspend", "/sys/power/(state|mem_sleep)"),
          new KernelFeature("PM_DEBUG", null, "drowse suspend s2idle", "pm_test"),
          new KernelFeature(
              "PCIEASPM", null, "s2idle by the power-state path", "aspm|s2idle|link-state"),
          new KernelFeature("PCI_MSI", null, "MSI-X", "MSIX|io-queues|interrupt"),
          new KernelFeature("NVME_HWMON", null, "temperatures in hwmon", "hwmon"),
          new KernelFeature("AIO", null, "fio's libaio engine", "libaio"),
          new KernelFeature("SYSVIPC", null, "fio", "\\bfio\\b"),
          new KernelFeature("HIBERNATION", null, "drowse suspend disk"),
          new KernelFeature("EXT4_FS", "ext4", "--tools ext4", "ext4"),
          new KernelFeature("DMI", null, "--dmi", "\\bdmi\\b"),
          new KernelFeature(
              "PCI_MMCONFIG", null, "--platform laptop, and extended config space", "ECAP_"),
          new KernelFeature("PCIEPORTBUS", null, "a port that sleeps, and D3cold", "d3cold"),
          new KernelFeature("PCIEAER", null, "link errors"),
          new KernelFeature("HOTPLUG_PCI_PCIE", null, "pulling the drive"),
          new KernelFeature("KALLSYMS", null, "names in stack traces"),
          new KernelFeature("DETECT_HUNG_TASK", null, "reports of hung tasks"),
          new KernelFeature("MAGIC_SYSRQ_SERIAL", null, "the blocked tasks of a hang"));

  private KernelFeature(String option, @Nullable String module, String use) {
    this(option, module, use, null);
  }

  /** Those of {@link #POWER} that a script seems to rely on. */
  public static List<KernelFeature> namedIn(String script) {
    return POWER.stream().filter(feature -> feature.isCalledForBy(script)).toList();
  }

  private boolean isCalledForBy(String script) {
    return words != null && Pattern.compile(words).matcher(script).find();
  }

  /** A config fragment that has all of these, and what they depend on. */
  public static String fragment() {
    try (InputStream in = KernelFeature.class.getResourceAsStream("/drowse/guest/kernel.config")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static List<String> modulesOf(List<KernelFeature> features) {
    return features.stream().flatMap(feature -> Stream.ofNullable(feature.module)).toList();
  }
}

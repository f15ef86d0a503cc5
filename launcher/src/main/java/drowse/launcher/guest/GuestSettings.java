package drowse.launcher.guest;

import drowse.launcher.kernel.KernelFeature;
import drowse.nvme.text.Units;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The GUEST options.
 *
 * @param kernel "debian", "debian-backports", "host", an image or a build tree; null for the
 *     default
 * @param root null for the small guest of Drowse's own
 * @param tools extras to put in the guest: "fio", or names of kernel modules
 * @param timeout zero for none
 */
public record GuestSettings(
    @Nullable String kernel,
    List<String> append,
    @Nullable Path qemu,
    List<String> qemuArguments,
    long memoryMebibytes,
    int cpus,
    @Nullable Path share,
    @Nullable Userland root,
    Dmi dmi,
    List<String> tools,
    Duration timeout,
    boolean verbose,
    boolean traceCallers) {

  public static final Duration DEFAULT_TIMEOUT = Duration.ofMinutes(5);

  /** What {@code drowse run} uses when given no option. */
  public static GuestSettings defaults() {
    return new GuestSettings(
        null,
        List.of(),
        null,
        List.of(),
        1024,
        1,
        null,
        null,
        Dmi.QEMUS_OWN,
        List.of(),
        DEFAULT_TIMEOUT,
        false,
        false);
  }

  /** These settings with the tools that a command or a script calls for by naming them. */
  public GuestSettings withToolsNamedIn(String text) {
    boolean fio = Pattern.compile("\\bfio\\b").matcher(text.replaceAll("(?m)^\\h*+#.*", "")).find();
    return fio ? withTools(List.of(Guest.FIO)) : this;
  }

  public GuestSettings withTools(List<String> more) {
    List<String> all = Stream.concat(tools.stream(), more.stream()).distinct().toList();
    return new GuestSettings(
        kernel,
        append,
        qemu,
        qemuArguments,
        memoryMebibytes,
        cpus,
        share,
        root,
        dmi,
        all,
        timeout,
        verbose,
        traceCallers);
  }

  public GuestSettings withTimeout(Duration limit) {
    return new GuestSettings(
        kernel,
        append,
        qemu,
        qemuArguments,
        memoryMebibytes,
        cpus,
        share,
        root,
        dmi,
        tools,
        limit,
        verbose,
        traceCallers);
  }

  List<KernelFeature> kernelNeeds() {
    List<KernelFeature> more =
        root != null ? root.kernelNeeds() : share != null ? KernelFeature.SHARE : List.of();
    return Stream.concat(KernelFeature.ESSENTIAL.stream(), more.stream()).toList();
  }

  /** Whether Drowse is to bring this tool's programs; a userland has its own. */
  boolean wantsProgram(String tool) {
    return root == null && tools.contains(tool);
  }

  /** A time such as "5m"; a bare number is in seconds, as for timeout(1). */
  public static Duration parseTime(String text) {
    return Units.duration(text.matches("[\\d.]+") ? text + "s" : text);
  }
}

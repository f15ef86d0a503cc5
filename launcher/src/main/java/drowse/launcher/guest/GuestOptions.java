package drowse.launcher.guest;

import drowse.launcher.BadInputException;
import drowse.launcher.kernel.KernelArguments;
import drowse.nvme.text.Units;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The GUEST options of {@code run} and {@code test}. */
public final class GuestOptions {
  private static final long MEBIBYTE = 1 << 20;
  private static final int LEAST_MEBIBYTES = 128;
  private static final int MOST_CPUS = 255;

  /** The two that {@code doctor} takes as well. */
  public static final class Parts {
    @Option(
        names = "--kernel",
        paramLabel = "IMAGE|BUILD_TREE",
        description =
            "A kernel image, a build tree, debian (the default), debian-backports or host.")
    private @Nullable String kernel;

    @Option(
        names = "--qemu",
        paramLabel = "PATH",
        description = "The QEMU to use. Default: the host's if it will do, else Debian's.")
    private @Nullable Path qemu;

    public GuestSettings settings() {
      GuestOptions defaults = new GuestOptions();
      defaults.parts = this;
      return defaults.settings();
    }
  }

  @Mixin private Parts parts;

  @Option(
      names = "--append",
      paramLabel = "ARGS",
      description = "Kernel arguments, module parameters included. Repeatable.")
  private List<String> append = new ArrayList<>();

  @Option(
      names = "--qemu-arg",
      paramLabel = "ARG",
      parameterConsumer = NextWord.class,
      description = "One more argument for QEMU. Repeatable.")
  private List<String> qemuArguments = new ArrayList<>();

  @Option(names = "--memory", paramLabel = "SIZE", description = "Guest RAM. Default: 1G.")
  private String memory = "1G";

  @Option(names = "--cpus", paramLabel = "N", description = "Guest processors. Default: 1.")
  private int cpus = 1;

  @Option(
      names = "--share",
      paramLabel = "DIR",
      description = "A folder that the guest reads and writes at /share, and starts in.")
  private @Nullable Path share;

  @Option(
      names = "--tools",
      paramLabel = "fio|MODULE",
      split = ",",
      description = "Add fio, or load a kernel module. Naming fio in the command adds it too.")
  private List<String> with = new ArrayList<>();

  @Option(
      names = "--timeout",
      paramLabel = "TIME",
      description = "Stop the guest after this long; 0 for never. Default: 5m, or 0 for a shell.")
  private @Nullable String timeout;

  @Option(names = "--verbose", description = "Show the QEMU command and the kernel's console.")
  private boolean verbose;

  @Option(names = "--dry-run", description = "Print the QEMU command and boot nothing.")
  private boolean dryRun;

  public GuestSettings settings() {
    if (cpus < 1 || cpus > MOST_CPUS) {
      throw new BadInputException("--cpus must be from 1 to " + MOST_CPUS);
    }
    if (share != null && !Files.isDirectory(share)) {
      throw new BadInputException("--share " + share + ": no such folder");
    }
    KernelArguments.commandLine(append);
    return new GuestSettings(
        parts.kernel,
        List.copyOf(append),
        parts.qemu,
        List.copyOf(qemuArguments),
        mebibytes(),
        cpus,
        share,
        List.copyOf(with),
        timeout == null
            ? GuestSettings.DEFAULT_TIMEOUT
            : parse("--timeout", timeout, GuestSettings::parseTime),
        verbose);
  }

  public boolean hasTimeout() {
    return timeout != null;
  }

  public boolean dryRun() {
    return dryRun;
  }

  /** A bare number is in MiB, as for QEMU. */
  private long mebibytes() {
    long bytes = parse("--memory", memory.matches("\\d+") ? memory + "M" : memory, Units::bytes);
    if (bytes < LEAST_MEBIBYTES * MEBIBYTE) {
      throw new BadInputException("--memory must be at least " + LEAST_MEBIBYTES + "M");
    }
    return Math.ceilDiv(bytes, MEBIBYTE);
  }

  private static <T> T parse(String option, String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(option + ": " + e.getMessage(), e);
    }
  }

  /** Takes the next word even if it looks like an option of ours, as QEMU's "-vga" does "-V". */
  static final class NextWord implements picocli.CommandLine.IParameterConsumer {
    @Override
    @SuppressWarnings("JdkObsolete") // picocli's signature.
    public void consumeParameters(
        java.util.Stack<String> words,
        picocli.CommandLine.Model.ArgSpec option,
        picocli.CommandLine.Model.CommandSpec command) {
      if (words.isEmpty()) {
        throw new picocli.CommandLine.ParameterException(
            command.commandLine(), "--qemu-arg needs an argument");
      }
      List<String> values = new ArrayList<>(option.<List<String>>getValue());
      values.add(words.pop());
      option.setValue(values);
    }
  }
}

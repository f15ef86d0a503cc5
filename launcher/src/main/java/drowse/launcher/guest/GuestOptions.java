package drowse.launcher.guest;

import drowse.launcher.BadInputException;
import drowse.launcher.host.CommandLines;
import drowse.launcher.host.NextWord;
import drowse.launcher.kernel.KernelArguments;
import drowse.nvme.text.Units;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/**
 * The GUEST options of {@code run} and {@code test}. Most are settings of a scenario's header too.
 */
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

  @Option(
      names = "--memory",
      paramLabel = "SIZE",
      converter = Memory.class,
      description = "Guest RAM. Default: 1G.")
  private long memoryMebibytes = 1024;

  @Option(
      names = "--cpus",
      converter = Cpus.class,
      paramLabel = "N",
      description = "Guest processors. Default: 1.")
  private int cpus = 1;

  @Option(
      names = "--share",
      paramLabel = "DIR",
      description = "A folder that the guest reads and writes at /share, and starts in.")
  private @Nullable Path share;

  @Option(
      names = "--root",
      paramLabel = "DIR|IMAGE",
      description = "Boot into this userland, which is never written to; / is the host's own.")
  private @Nullable Path root;

  @Option(
      names = "--dmi",
      paramLabel = "KEY=TEXT,...",
      converter = DmiNames.class,
      description = "Name the machine, for kernel quirks: vendor, product, board-vendor and board.")
  private Dmi dmi = Dmi.QEMUS_OWN;

  @Option(
      names = "--tools",
      paramLabel = "fio|MODULE",
      split = "[,\\h]+",
      splitSynopsisLabel = ",",
      description =
          "Add fio, or load a kernel module; ext4 brings mkfs.ext4. Naming fio adds it too.")
  private List<String> tools = new ArrayList<>();

  @Option(
      names = "--timeout",
      converter = Time.class,
      paramLabel = "TIME",
      description = "Stop the guest after this long; 0 for never. Default: 5m, or 0 for a shell.")
  private @Nullable Duration timeout;

  @Option(
      names = "--trace-callers",
      description = "Name in the trace the kernel functions that sent each Set Features.")
  private boolean traceCallers;

  @Option(names = "--verbose", description = "Show the QEMU command and the kernel's console.")
  private boolean verbose;

  @Option(names = "--dry-run", description = "Print the QEMU command and boot nothing.")
  private boolean dryRun;

  public GuestSettings settings() {
    if (share != null && !Files.isDirectory(share)) {
      throw new BadInputException("--share " + share + ": no such folder");
    }
    KernelArguments.commandLine(append);
    return new GuestSettings(
        parts.kernel,
        List.copyOf(append),
        parts.qemu,
        List.copyOf(qemuArguments),
        memoryMebibytes,
        cpus,
        share,
        root == null ? null : Userland.at(root),
        dmi,
        List.copyOf(tools),
        Objects.requireNonNullElse(timeout, GuestSettings.DEFAULT_TIMEOUT),
        verbose,
        traceCallers);
  }

  public boolean hasTimeout() {
    return timeout != null;
  }

  public boolean dryRun() {
    return dryRun;
  }

  /** A bare number is in MiB, as for QEMU. */
  public static final class Memory implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      long bytes =
          CommandLines.convert(
              "--memory: ", text.matches("\\d+") ? text + "M" : text, Units::bytes);
      if (bytes < LEAST_MEBIBYTES * MEBIBYTE) {
        throw new BadInputException("--memory must be at least " + LEAST_MEBIBYTES + "M");
      }
      return Math.ceilDiv(bytes, MEBIBYTE);
    }
  }

  static final class Cpus implements ITypeConverter<Integer> {
    @Override
    public Integer convert(String text) {
      int count = text.matches("\\+?\\d{1,9}") ? Integer.parseInt(text) : 0;
      if (count < 1 || count > MOST_CPUS) {
        throw new BadInputException("--cpus must be from 1 to " + MOST_CPUS);
      }
      return count;
    }
  }

  static final class DmiNames implements ITypeConverter<Dmi> {
    @Override
    public Dmi convert(String text) {
      return CommandLines.convert("--dmi: ", text, Dmi::parse);
    }
  }

  static final class Time implements ITypeConverter<Duration> {
    @Override
    public Duration convert(String text) {
      return CommandLines.convert("--timeout: ", text, GuestSettings::parseTime);
    }
  }
}

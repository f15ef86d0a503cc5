package drowse.launcher.drive;

import drowse.launcher.BadInputException;
import drowse.launcher.host.CommandLines;
import drowse.launcher.platform.Platform;
import drowse.launcher.profile.PciId;
import drowse.nvme.DoorbellMode;
import drowse.nvme.faults.Fault;
import drowse.nvme.io.CacheLoss;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.text.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The options that describe the drive, the same for {@code serve}, {@code run} and {@code test}.
 * Each is a setting of a scenario's header too, unless it takes a path.
 */
public final class DriveOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--profile",
      paramLabel = "NAME|FILE",
      description =
          "A built-in profile, a TOML file, or nvme id-ctrl or smartctl output. Default: "
              + ProfileLoader.DEFAULT
              + ".")
  private @Nullable String profile;

  @Option(
      names = "--image",
      paramLabel = "FILE",
      description = "A raw disk image, made if it is missing. Default: sparse memory.")
  private @Nullable Path image;

  @Option(
      names = "--size",
      converter = Size.class,
      paramLabel = "SIZE",
      description = "The size of a disk in memory or of a new image. Default: 256M.")
  private @Nullable Long size;

  @Option(
      names = "--state",
      paramLabel = "FILE",
      description = "Keep here what a drive keeps without power. Default: factory-new each time.")
  private @Nullable Path state;

  @Option(
      names = "--pci-id",
      converter = Id.class,
      paramLabel = "VVVV:DDDD",
      description = "The PCI vendor and device, on which kernel quirks match.")
  private @Nullable PciId pciId;

  @Option(
      names = "--serial",
      paramLabel = "TEXT",
      description = "The serial number. Two drives in one guest need different ones.")
  private @Nullable String serial;

  @Option(
      names = "--fault",
      converter = FaultSpec.class,
      paramLabel = "SPEC",
      description = "Arm a fault or a preset, such as deep-sleep-drop-off. Repeatable.")
  private List<Fault> faults = new ArrayList<>();

  @Option(
      names = "--cache-loss",
      converter = Loss.class,
      paramLabel = "none|all|random[:SEED]",
      description = "What a loss of power takes of the writes not yet flushed. Default: none.")
  private CacheLoss cacheLoss = CacheLoss.NONE;

  @Option(
      names = "--doorbells",
      paramLabel = "mapped|trapped",
      description = "Doorbells in shared memory (the default), or a message for each.")
  private DoorbellMode doorbells = DoorbellMode.MAPPED;

  @Option(
      names = "--platform",
      converter = PlatformSpec.class,
      paramLabel = "plain|laptop[,OPTION...]",
      description =
          "QEMU's root port (the default), or a laptop's. Its options: storage-d3, d3cold,"
              + " aspm=off|l1|l1.1|l1.2, osc=denied, s2idle-cuts-power.")
  private List<Platform> platforms = new ArrayList<>();

  @Option(
      names = "--trace",
      paramLabel = "FILE",
      description = "Record what the drive saw and did, for 'drowse report'.")
  private @Nullable Path trace;

  @Option(
      names = "--trace-io",
      description = "Give each I/O command a line in the trace, not only each second's sums.")
  private boolean traceIo;

  /** Throws {@link BadInputException} with the cause. Warnings go to the command's stderr. */
  public DriveSettings settings() {
    if (traceIo && trace == null) {
      throw new BadInputException("--trace-io needs --trace FILE");
    }
    String name = Objects.requireNonNullElse(profile, ProfileLoader.DEFAULT);
    DriveProfile drive = ProfileLoader.load(name, pciId, this::warn);
    DriveSettings settings =
        new DriveSettings(
            serial == null
                ? drive
                : drive.withIdentity(
                    CommandLines.convert("--serial: ", serial, drive.identity()::withSerial)),
            image,
            size,
            state,
            faults,
            cacheLoss,
            doorbells,
            platforms.stream().reduce(Platform::with).orElse(Platform.PLAIN),
            trace,
            traceIo);
    settings.check();
    return settings;
  }

  private void warn(String message) {
    command.commandLine().getErr().println("drowse: " + message);
  }

  static final class Size implements ITypeConverter<Long> {
    @Override
    public Long convert(String text) {
      return CommandLines.convert("--size: ", text, Units::bytes);
    }
  }

  static final class Loss implements ITypeConverter<CacheLoss> {
    @Override
    public CacheLoss convert(String text) {
      return CommandLines.convert("--cache-loss: ", text, CacheLoss::parse);
    }
  }

  static final class PlatformSpec implements ITypeConverter<Platform> {
    @Override
    public Platform convert(String text) {
      return CommandLines.convert("--platform: ", text, Platform::parse);
    }
  }

  static final class Id implements ITypeConverter<PciId> {
    @Override
    public PciId convert(String text) {
      return PciId.parse(text);
    }
  }

  static final class FaultSpec implements ITypeConverter<Fault> {
    @Override
    public Fault convert(String text) {
      return CommandLines.convert("", text, Fault::parse);
    }
  }
}

package drowse.launcher.drive;

import drowse.launcher.BadInputException;
import drowse.launcher.host.CommandLines;
import drowse.launcher.host.Shell;
import drowse.launcher.platform.Platform;
import drowse.launcher.profile.PciId;
import drowse.nvme.DoorbellMode;
import drowse.nvme.faults.Fault;
import drowse.nvme.io.CacheLoss;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import drowse.nvme.text.Units;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;

/** The options that each drive has for itself: the first one's, or the words of a --drive. */
public final class OwnOptions {
  private static final int LONGEST_SERIAL = 20;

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

  /** Reads the value of a --drive, or throws {@link BadInputException} with the cause. */
  public static OwnOptions parse(String text) {
    OwnOptions options = new OwnOptions();
    CommandLine line = CommandLines.configure(new CommandLine(options));
    try {
      CommandLines.parse(line, Shell.words(text));
    } catch (BadInputException e) {
      String hint =
          e.getCause() instanceof CommandLine.UnmatchedArgumentException
              ? "; a drive takes "
                  + line.getCommandSpec().options().stream()
                      .map(option -> option.longestName())
                      .collect(Collectors.joining(", "))
              : "";
      throw new BadInputException("--drive: " + e.getMessage() + hint, e);
    }
    return options;
  }

  /** Whether the drive would write to the host's files. */
  public boolean keepsFiles() {
    return image != null || state != null;
  }

  /** The drive alone, on the plain platform and with no trace. */
  DriveSettings settings(List<DriveSettings> earlier, Consumer<String> warnings) {
    String name = Objects.requireNonNullElse(profile, ProfileLoader.DEFAULT);
    DriveProfile drive = ProfileLoader.load(name, pciId, warnings);
    return new DriveSettings(
        drive.withIdentity(identity(drive.identity(), earlier)),
        image,
        size,
        state,
        faults,
        cacheLoss,
        doorbells,
        Platform.PLAIN,
        null,
        false);
  }

  /**
   * Linux takes two drives with one serial number for one, so a profile's gets the drive's number.
   */
  private Identity identity(Identity own, List<DriveSettings> earlier) {
    if (serial != null) {
      return CommandLines.convert("--serial: ", serial, own::withSerial);
    }
    if (earlier.stream().noneMatch(other -> other.serial().equals(own.serial()))) {
      return own;
    }
    String stem = own.serial().strip();
    String suffix = "-" + earlier.size();
    return own.withSerial(
        stem.substring(0, Math.min(stem.length(), LONGEST_SERIAL - suffix.length())) + suffix);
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

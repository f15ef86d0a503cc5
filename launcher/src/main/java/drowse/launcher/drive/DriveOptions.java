package drowse.launcher.drive;

import drowse.launcher.BadInputException;
import drowse.launcher.host.CommandLines;
import drowse.launcher.host.NextWord;
import drowse.launcher.platform.Platform;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The options that describe the drives, the same for {@code serve}, {@code run} and {@code test}.
 * Each is a setting of a scenario's header too, unless it takes a path.
 */
public final class DriveOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Mixin private OwnOptions first;

  @Option(
      names = "--drive",
      paramLabel = "'OPTIONS'",
      parameterConsumer = NextWord.class,
      description =
          "One more drive, with its own --profile, --image, --fault and so on. Up to three times.")
  private List<String> others = new ArrayList<>();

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
    if (others.size() >= DriveSettings.MOST_DRIVES) {
      throw new BadInputException(
          "--drive: a machine has at most "
              + DriveSettings.MOST_DRIVES
              + " drives, the first included");
    }
    List<DriveSettings> drives = new ArrayList<>(List.of(first.settings(List.of(), this::warn)));
    for (String words : others) {
      drives.add(OwnOptions.parse(words).settings(drives, this::warn));
    }
    Platform platform = platforms.stream().reduce(Platform::with).orElse(Platform.PLAIN);
    DriveSettings settings =
        drives.getFirst().on(platform, trace, traceIo, drives.subList(1, drives.size()));
    settings.check();
    return settings;
  }

  private void warn(String message) {
    command.commandLine().getErr().println("drowse: " + message);
  }

  static final class PlatformSpec implements ITypeConverter<Platform> {
    @Override
    public Platform convert(String text) {
      return CommandLines.convert("--platform: ", text, Platform::parse);
    }
  }
}

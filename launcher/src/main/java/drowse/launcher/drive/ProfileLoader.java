package drowse.launcher.drive;

import drowse.launcher.BadInputException;
import drowse.launcher.host.TextFiles;
import drowse.launcher.profile.BuiltInProfiles;
import drowse.launcher.profile.PciId;
import drowse.launcher.profile.ProfileReader;
import drowse.launcher.twin.ImportOptions;
import drowse.launcher.twin.Twins;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.text.Names;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns what follows {@code --profile} into a drive. */
public final class ProfileLoader {
  public static final String DEFAULT = "laptop";

  private ProfileLoader() {}

  /**
   * Loads a built-in profile by name, or a file that holds a TOML profile or a pasted report.
   *
   * @throws BadInputException with the file, line and cause
   */
  public static DriveProfile load(String nameOrFile, Consumer<String> warnings) {
    return load(nameOrFile, null, warnings);
  }

  /** The same under another PCI ID, which a twin then no longer asks for. */
  public static DriveProfile load(
      String nameOrFile, @Nullable PciId pciId, Consumer<String> warnings) {
    DriveProfile profile =
        BuiltInProfiles.NAMES.contains(nameOrFile)
            ? ProfileReader.read(BuiltInProfiles.text(nameOrFile), nameOrFile, warnings)
            : read(TextFiles.readBytes(file(nameOrFile)), nameOrFile, pciId, warnings);
    return pciId == null
        ? profile
        : profile.withIdentity(profile.identity().withPciId(pciId.vendor(), pciId.device()));
  }

  /** The TOML profile of the drive in a report. */
  public static String importReport(
      byte[] report, String source, ImportOptions options, Consumer<String> warnings) {
    if (isToml(report, source)) {
      throw new BadInputException(source + ": this is already a profile; pass it to --profile");
    }
    return Twins.toToml(report, source, options, warnings);
  }

  private static DriveProfile read(
      byte[] bytes, String source, @Nullable PciId pciId, Consumer<String> warnings) {
    if (source.toLowerCase(Locale.ROOT).endsWith(".toml") || isToml(bytes, source)) {
      return ProfileReader.read(TextFiles.decode(bytes, source), source, warnings);
    }
    // The import has already warned of each oddity, on its line of the report.
    String toml = Twins.toToml(bytes, source, new ImportOptions(pciId, null, false), warnings);
    return ProfileReader.read(toml, source, _ -> {});
  }

  private static boolean isToml(byte[] bytes, String source) {
    return !Twins.isBinary(bytes) && ProfileReader.recognises(TextFiles.decode(bytes, source));
  }

  private static Path file(String name) {
    try {
      Path file = Path.of(name);
      if (name.matches("[^./]*") && !Files.isRegularFile(file)) {
        throw Names.unknown("profile", name, BuiltInProfiles.NAMES);
      }
      return file;
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }
}

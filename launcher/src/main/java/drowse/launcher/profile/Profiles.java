package drowse.launcher.profile;

import drowse.launcher.BadInputException;
import drowse.launcher.profile.format.BuiltInProfiles;
import drowse.launcher.profile.format.ProfileReader;
import drowse.launcher.text.TextFiles;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.units.Names;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Turns what follows {@code --profile} into a drive. */
public final class Profiles {
  public static final String DEFAULT = "laptop";

  private Profiles() {}

  /**
   * Loads a built-in profile by name, or a file that holds a TOML profile or a pasted report.
   *
   * @throws BadInputException with the file, line and cause
   */
  public static DriveProfile load(String nameOrFile, Consumer<String> warnings) {
    if (BuiltInProfiles.NAMES.contains(nameOrFile)) {
      return ProfileReader.read(BuiltInProfiles.text(nameOrFile), nameOrFile, warnings);
    }
    return ProfileReader.read(TextFiles.read(file(nameOrFile)), nameOrFile, warnings);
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

package drowse.launcher.scenario;

import drowse.launcher.BadInputException;
import drowse.launcher.host.TextFiles;
import drowse.launcher.profile.BuiltInProfiles;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * One scenario, as it was found.
 *
 * @param name unique within a run
 * @param argument what selects it on the command line
 */
public record Scenario(String name, String argument, Path file) {
  /** A scenario that has been read. */
  public record Source(ScenarioHeader header, String text) {}

  /** Throws {@link BadInputException} if the file or its header is bad. */
  public Source read() {
    String text = TextFiles.read(file);
    if (text.lines().allMatch(line -> line.isBlank() || line.strip().startsWith("#"))) {
      throw new BadInputException(argument + ": the scenario has no commands");
    }
    return new Source(ScenarioHeader.parse(text, argument), text);
  }

  /** The header's profile: a built-in one, or a file beside the scenario. */
  public @Nullable String profile(ScenarioHeader header) {
    String profile = header.profile();
    if (profile == null || BuiltInProfiles.NAMES.contains(profile)) {
      return profile;
    }
    Path beside = file.toAbsolutePath().resolveSibling(profile);
    return profile.matches("[^./]*") && !Files.exists(beside) ? profile : beside.toString();
  }

  /** A name that is safe for a file, on the host and in the guest. */
  static String fileName(String name) {
    return name.replaceAll("[^A-Za-z0-9._-]|^[.-]", "_");
  }
}

package drowse.launcher.scenario;

import drowse.launcher.BadInputException;
import drowse.launcher.host.Shell;
import drowse.launcher.profile.BuiltInProfiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A script with its header read, from a file or made by a program.
 *
 * @param name unique within a run
 * @param argument what selects it on the command line
 * @param folder where the files that it names are
 */
public record Scenario(
    String name, String argument, Path folder, ScenarioHeader header, String text) {
  private static final String PROFILE = "--profile=";
  private static final String DRIVE = "--drive=";

  /** Throws {@link BadInputException} if the header is bad or nothing follows it. */
  public static Scenario of(String name, String argument, Path folder, String text) {
    if (text.lines().allMatch(line -> line.isBlank() || line.strip().startsWith("#"))) {
      throw new BadInputException(argument + ": the scenario has no commands");
    }
    return new Scenario(name, argument, folder, ScenarioHeader.parse(text, argument), text);
  }

  /** The header's options, as they would be given from any folder. */
  List<String> options() {
    return located(header.options());
  }

  private List<String> located(List<String> words) {
    List<String> result = new ArrayList<>();
    String previous = "";
    for (String word : words) {
      if (previous.equals("--profile")) {
        result.add(locate(word));
      } else if (word.startsWith(PROFILE)) {
        result.add(PROFILE + locate(word.substring(PROFILE.length())));
      } else if (word.startsWith(DRIVE)) {
        result.add(DRIVE + Shell.line(located(Shell.words(word.substring(DRIVE.length())))));
      } else {
        result.add(word);
      }
      previous = word;
    }
    return result;
  }

  /** A built-in profile, or a file beside the scenario. */
  private String locate(String profile) {
    if (BuiltInProfiles.NAMES.contains(profile)) {
      return profile;
    }
    Path beside = folder.resolve(profile);
    return profile.matches("[^./]*") && !Files.exists(beside) ? profile : beside.toString();
  }

  /** A name that is safe for a file, on the host and in the guest. */
  static String fileName(String name) {
    return name.replaceAll("[^A-Za-z0-9._-]|^[.-]", "_");
  }
}

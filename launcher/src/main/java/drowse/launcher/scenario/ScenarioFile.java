package drowse.launcher.scenario;

import drowse.launcher.BadInputException;
import drowse.launcher.host.TextFiles;
import java.nio.file.Path;

/**
 * A scenario that was found and is yet to be read.
 *
 * @param name unique within a run
 * @param argument what selects it on the command line
 */
public record ScenarioFile(String name, String argument, Path file, boolean builtIn) {
  /** Throws {@link BadInputException} if the file or its header is bad. */
  public Scenario read() {
    Path folder = file.toAbsolutePath().resolveSibling("");
    return Scenario.of(name, argument, folder, TextFiles.read(file));
  }
}

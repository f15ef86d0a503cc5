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
  /** Built-in scenarios start from the firmware's ASPM, whatever a kernel was built to prefer. */
  private static final String FIRMWARES_ASPM = "--append=pcie_aspm.policy=default";

  /** Throws {@link BadInputException} if the file or its header is bad. */
  public Scenario read() {
    Path folder = file.toAbsolutePath().resolveSibling("");
    Scenario scenario = Scenario.of(name, argument, folder, TextFiles.read(file));
    return builtIn
        ? new Scenario(
            name, argument, folder, scenario.header().startingWith(FIRMWARES_ASPM), scenario.text())
        : scenario;
  }
}

package drowse.launcher.scenario;

import drowse.launcher.drive.DriveOptions;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.guest.GuestOptions;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.host.CommandLines;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** The DRIVE and GUEST options together: what a command line and a scenario's header both fill. */
public final class RunOptions {
  /**
   * A scenario may come from anyone, so its header cannot reach the host, by these or by an option
   * that takes a path. Nor can it choose the kernel that it tests, or how the run is shown.
   */
  private static final Set<String> NOT_IN_A_HEADER =
      Set.of("--kernel", "--qemu-arg", "--trace-io", "--verbose", "--dry-run");

  /** By name, without the dashes. */
  private static final Map<String, OptionSpec> ALL = new LinkedHashMap<>();

  static {
    parser(new RunOptions())
        .getCommandSpec()
        .options()
        .forEach(option -> ALL.put(option.longestName().substring(2), option));
  }

  @Mixin private DriveOptions drive;
  @Mixin private GuestOptions guest;

  private RunOptions() {}

  /** Of two values for one option the later stands, and lists join. */
  public static RunOptions parse(List<String> words) {
    RunOptions options = new RunOptions();
    CommandLines.parse(parser(options), words);
    return options;
  }

  /** Those of a command's words that are DRIVE or GUEST options. */
  public static List<String> givenTo(CommandSpec command) {
    return CommandLines.wordsOf(
        command.options().stream()
            .filter(option -> ALL.containsKey(option.longestName().substring(2)))
            .toList());
  }

  /** Takes the name with its dashes. */
  public static boolean isOption(String name) {
    return ALL.containsKey(name.substring(2));
  }

  public DriveSettings drive() {
    return drive.settings();
  }

  public GuestSettings guest() {
    return guest.settings();
  }

  static List<String> headerKeys() {
    return ALL.keySet().stream().filter(key -> !isForCommandsOnly(key)).toList();
  }

  static boolean isForCommandsOnly(String key) {
    OptionSpec option = ALL.get(key);
    return option != null
        && (NOT_IN_A_HEADER.contains(option.longestName())
            || List.of(option.auxiliaryTypes()).contains(Path.class));
  }

  static boolean isRepeatable(String key) {
    return Objects.requireNonNull(ALL.get(key), key).isMultiValue();
  }

  private static CommandLine parser(RunOptions target) {
    return CommandLines.configure(new CommandLine(target)).setOverwrittenOptionsAllowed(true);
  }
}

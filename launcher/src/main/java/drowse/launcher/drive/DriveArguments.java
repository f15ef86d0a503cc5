package drowse.launcher.drive;

import drowse.launcher.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** The drive's options on their own, for callers that have no command. */
public final class DriveArguments {
  @Mixin private DriveOptions options;

  private DriveArguments() {}

  /** Throws {@link BadInputException} with the cause. */
  public static DriveSettings parse(String... words) {
    DriveArguments arguments = new DriveArguments();
    try {
      new CommandLine(arguments)
          .setExpandAtFiles(false)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .parseArgs(words);
    } catch (CommandLine.ParameterException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    return arguments.options.settings();
  }
}

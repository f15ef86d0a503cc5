package drowse.launcher.drive;

import drowse.launcher.BadInputException;
import drowse.launcher.host.CommandLines;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

/** The drive's options on their own, for callers that have no command. */
public final class DriveArguments {
  @Mixin private DriveOptions options;

  private DriveArguments() {}

  /** Throws {@link BadInputException} with the cause. */
  public static DriveSettings parse(String... words) {
    DriveArguments arguments = new DriveArguments();
    CommandLines.parse(CommandLines.configure(new CommandLine(arguments)), List.of(words));
    return arguments.options.settings();
  }
}

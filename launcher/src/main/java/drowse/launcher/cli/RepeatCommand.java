package drowse.launcher.cli;

import drowse.launcher.host.CommandLines;
import drowse.launcher.host.OwnCode;
import drowse.launcher.host.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;

/** Builds the command that runs one scenario again under the same options. */
final class RepeatCommand {
  private static final Set<String> FOR_THE_WHOLE_RUN = Set.of("--jobs", "--junit", "--shard");

  private RepeatCommand() {}

  static String of(CommandSpec command, String scenario) {
    return test(
        CommandLines.wordsOf(
            command.options().stream()
                .filter(option -> !FOR_THE_WHOLE_RUN.contains(option.longestName()))
                .toList()),
        scenario);
  }

  static String test(List<String> options, String scenario) {
    List<String> words = new ArrayList<>(List.of(program(), "test"));
    words.addAll(options);
    words.add(scenario);
    return Shell.line(words);
  }

  /** The script that starts this jar, in a checkout or an installed copy. */
  private static String program() {
    Path jar = OwnCode.location();
    return Stream.of("../bin/drowse", "../../scripts/drowse")
        .map(script -> jar.resolveSibling(script).normalize())
        .filter(Files::isExecutable)
        .map(Path::toString)
        .findFirst()
        .orElse("drowse");
  }
}

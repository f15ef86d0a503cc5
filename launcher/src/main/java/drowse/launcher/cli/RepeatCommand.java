package drowse.launcher.cli;

import drowse.launcher.host.OwnCode;
import drowse.launcher.qemu.QemuArguments;
import drowse.nvme.text.Names;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/** Builds the command that runs one scenario again under the same options. */
final class RepeatCommand {
  private static final Set<String> FOR_THE_WHOLE_RUN = Set.of("--jobs", "--junit", "--shard");

  private RepeatCommand() {}

  static String of(ParseResult given, String scenario) {
    List<String> words = new ArrayList<>(List.of(program(), "test"));
    for (OptionSpec option : given.commandSpec().options()) {
      String name = option.longestName();
      // picocli does not count an option with a consumer of its own, --qemu-arg, as matched.
      boolean present = given.hasMatchedOption(option) || option.parameterConsumer() != null;
      if (present && !FOR_THE_WHOLE_RUN.contains(name)) {
        switch (option.<Object>getValue()) {
          case Boolean _ -> words.add(name);
          case List<?> values ->
              values.forEach(value -> words.addAll(List.of(name, value.toString())));
          case Enum<?> value -> words.addAll(List.of(name, Names.of(value)));
          case Object value -> words.addAll(List.of(name, value.toString()));
        }
      }
    }
    words.add(scenario);
    return QemuArguments.forShell(words);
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

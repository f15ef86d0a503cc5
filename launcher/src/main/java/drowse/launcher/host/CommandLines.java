package drowse.launcher.host;

import drowse.launcher.BadInputException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** Reads options alike wherever they are written: in a command, a scenario or a Java test. */
public final class CommandLines {
  private CommandLines() {}

  /** Applies Drowse's conventions to a command and those below it. */
  public static CommandLine configure(CommandLine line) {
    return line.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
  }

  /** Fills the command's options, or throws {@link BadInputException} with the cause. */
  public static void parse(CommandLine line, List<String> words) {
    try {
      line.parseArgs(words.toArray(String[]::new));
    } catch (ParameterException e) {
      throw badValue(e).orElseGet(() -> new BadInputException(String.valueOf(e.getMessage()), e));
    }
  }

  /** A converter's own refusal, which picocli wraps in words of its own. */
  public static Optional<BadInputException> badValue(ParameterException failure) {
    return failure.getCause() instanceof BadInputException refusal
        ? Optional.of(refusal)
        : Optional.empty();
  }

  /** For converters: parses an option's value, and puts {@code prefix} before a refusal. */
  public static <T> T convert(String prefix, String text, Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(prefix + e.getMessage(), e);
    }
  }

  /** The words that give these options the values that they were given. */
  public static List<String> wordsOf(Collection<OptionSpec> options) {
    List<String> words = new ArrayList<>();
    for (OptionSpec option : options) {
      // picocli keeps no text for an option that has a consumer of its own.
      List<String> values =
          option.parameterConsumer() == null ? option.originalStringValues() : option.getValue();
      for (String value : values) {
        String name = option.longestName();
        if (option.arity().max() > 0) {
          words.addAll(List.of(name, value));
        } else if (Boolean.TRUE.equals(option.getValue())) {
          words.add(name);
        }
      }
    }
    return words;
  }
}

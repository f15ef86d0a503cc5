package drowse.launcher.scenario;

import drowse.launcher.BadInputException;
import drowse.launcher.drive.OwnOptions;
import drowse.launcher.kernel.KernelArguments;
import drowse.nvme.events.HostRule;
import drowse.nvme.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/** Reads a scenario line by line, and tells its settings from its prose. */
final class HeaderReader {
  private static final int MOST_SETTINGS = 256;
  private static final String WARNING = "expect-warning";
  private static final String RULE = "expect-rule";
  private static final String KNOWN_FAILURE = "known-failure";
  private static final String KNOWN_SYMPTOM = "known-symptom";
  private static final List<String> KEYS =
      Stream.concat(
              RunOptions.headerKeys().stream(),
              Stream.of(WARNING, RULE, KNOWN_FAILURE, KNOWN_SYMPTOM))
          .toList();

  /** Any prose would do for their values, so they count only as they are spelt here. */
  private static final Set<String> EXACT = Set.of(KNOWN_FAILURE, KNOWN_SYMPTOM);

  /**
   * These are settings however they are spelt. The other keys are everyday words, as in "Memory:
   * the drive borrows some", so out of form or place they count only with a value that they take.
   */
  private static final List<String> NEVER_PROSE =
      List.of("profile", "pci-id", "append", "fault", "tools", "timeout", WARNING, RULE);

  private static final Set<String> REMARKS =
      Set.of("note", "todo", "fixme", "see", "usage", "author", "description");

  // Possessive and bounded throughout, so that a line of any length is read in one pass.
  private static final Pattern TRIMMED = Pattern.compile("(?s)\\h*+(.*\\H)?\\h*+");
  private static final Pattern SETTING =
      Pattern.compile("#++\\h*+(\\w[\\w -]{0,40}?)\\h*+:(?!//)\\h*+(.*)");
  private static final Pattern AS_OPTION =
      Pattern.compile("#++\\h*+(--)?(\\w[\\w-]{0,40}+)(\\h*+=\\h*+|\\h++)(.*)");
  private static final Pattern FOR_TOOLS =
      Pattern.compile("#!.*|#++\\h*+(shellcheck |SPDX-|vim?:|ex:|-\\*-).*");
  private static final Pattern COMMENT = Pattern.compile("(?<!\\h)\\h++#\\h.*");

  private final List<String> options = new ArrayList<>();
  private final List<String> append = new ArrayList<>();
  private final List<Pattern> warnings = new ArrayList<>();
  private final List<HostRule> rules = new ArrayList<>();
  private final List<Pattern> symptoms = new ArrayList<>();
  private final List<String> given = new ArrayList<>();
  private String description = "";
  private @Nullable String knownFailure;
  private boolean atTop = true;

  /** Throws {@link IllegalArgumentException} or {@link BadInputException} with the cause. */
  void read(String raw) {
    String line = TRIMMED.matcher(raw).replaceFirst("$1");
    atTop &= line.isEmpty() || line.startsWith("#");
    Matcher setting = SETTING.matcher(line);
    Matcher option = AS_OPTION.matcher(line);
    if (!atTop) {
      boolean inForm =
          setting.matches()
              && raw.startsWith("# " + setting.group(1) + ":")
              && (NEVER_PROSE.contains(setting.group(1))
                  || takes(setting.group(1), setting.group(2)));
      // Among commands, "# timeout=5" is code that was commented out, but a fault is no such thing.
      if (inForm || isFault(setting, 1, 2) || isFault(option, 2, 4)) {
        throw new IllegalArgumentException("a setting must come before the first command");
      }
    } else if (FOR_TOOLS.matcher(line).matches()) {
      return;
    } else if (setting.matches() && looksLikeSetting(setting.group(1), setting.group(2))) {
      add(canonical(setting.group(1)), setting.group(2));
    } else if (option.matches() && looksLikeOption(option)) {
      add(canonical(option.group(2)), option.group(4));
    } else if (description.isEmpty()) {
      description = line.replaceFirst("^[#=\\h-]+", "");
    }
  }

  ScenarioHeader header() {
    return new ScenarioHeader(
        description,
        List.copyOf(options),
        List.copyOf(warnings),
        List.copyOf(rules),
        knownFailure,
        List.copyOf(symptoms));
  }

  /** A misspelt setting must not pass as prose, and "Note: ..." must not fail as a setting. */
  private static boolean looksLikeSetting(String words, String value) {
    return (words.matches("[a-z][a-z_-]+") && !REMARKS.contains(words))
        || isNeverProse(words)
        || (!EXACT.contains(canonical(words)) && takes(canonical(words), value));
  }

  /** As "--fault SPEC", "fault=SPEC" or "fault SPEC". */
  private static boolean looksLikeOption(Matcher option) {
    String key = canonical(option.group(2));
    String value = option.group(4);
    boolean dashed = option.group(1) != null;
    if (option.group(3).contains("=")) {
      return isNeverProse(key)
          || (dashed && (KEYS.contains(key) || RunOptions.isForCommandsOnly(key)))
          || (takes(key, value) && (!EXACT.contains(key) || option.group(2).equals(key)));
    }
    // A sentence may start with a key or an option, and some keys take any word.
    boolean oneWord = value.matches("\\H++");
    return oneWord
        && KEYS.contains(key)
        && (dashed || value.contains("=") || (takes(key, value) && !takes(key, "word")));
  }

  private static boolean isFault(Matcher line, int key, int value) {
    return line.matches()
        && canonical(line.group(key)).equals("fault")
        && takes("fault", line.group(value));
  }

  private static boolean isNeverProse(String words) {
    LevenshteinDistance near = new LevenshteinDistance(1);
    return NEVER_PROSE.stream().anyMatch(key -> near.apply(canonical(words), key) >= 0);
  }

  private static boolean takes(String key, String value) {
    if (!KEYS.contains(key)) {
      return false;
    }
    try {
      new HeaderReader().add(key, value);
      return true;
    } catch (IllegalArgumentException | BadInputException _) {
      return false;
    }
  }

  private static String canonical(String words) {
    return words.toLowerCase(Locale.ROOT).replaceAll("[_ ]+", "-");
  }

  private void add(String key, String text) {
    if (RunOptions.isForCommandsOnly(key)) {
      throw new IllegalArgumentException(
          "'%s' is not for a header: give --%<s on the command line".formatted(key));
    }
    if (!KEYS.contains(key)) {
      throw Names.unknown("setting", key, KEYS);
    }
    if (given.size() == MOST_SETTINGS) {
      throw new IllegalArgumentException("a header has at most " + MOST_SETTINGS + " settings");
    }
    // A pattern or a reason may hold anything; other values may be quoted or end in a comment.
    String value =
        key.equals(WARNING) || EXACT.contains(key)
            ? text
            : COMMENT.matcher(text).replaceFirst("").replaceFirst("^(['\"])([^'\"]*)\\1$", "$2");
    if (value.isEmpty()) {
      throw new IllegalArgumentException("'" + key + "' has no value");
    }
    switch (key) {
      case WARNING -> warnings.add(pattern(value));
      case RULE ->
          Stream.of(value.split("[,\\h]+"))
              .forEach(name -> rules.add(Names.parse(HostRule.class, "rule", name)));
      case KNOWN_FAILURE ->
          knownFailure = knownFailure == null ? value : knownFailure + "; " + value;
      case KNOWN_SYMPTOM -> symptoms.add(pattern(value));
      default -> addOption(key, value);
    }
    given.add(key);
  }

  private void addOption(String key, String value) {
    if (given.contains(key) && !RunOptions.isRepeatable(key)) {
      throw new IllegalArgumentException("'" + key + "' is given twice");
    }
    String word = "--" + key + "=" + value;
    // Here, so that a bad value is reported with its line.
    try {
      var _ = RunOptions.parse(List.of(word));
      if (key.equals("drive") && OwnOptions.parse(value).keepsFiles()) {
        throw new BadInputException(
            "--image and --state are not for a header: give --drive on the command line");
      }
    } catch (BadInputException e) {
      throw new IllegalArgumentException(
          String.valueOf(e.getMessage()).replaceFirst("^--" + key + ": ", ""), e);
    }
    if (key.equals("append")) {
      append.add(value);
      KernelArguments.commandLine(append);
    }
    options.add(word);
  }

  private static Pattern pattern(String text) {
    try {
      return Pattern.compile(text);
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException("bad regular expression: " + e.getDescription(), e);
    }
  }
}

package drowse.launcher.scenario;

import drowse.launcher.BadInputException;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.kernel.KernelArguments;
import drowse.launcher.profile.PciId;
import drowse.nvme.events.HostRule;
import drowse.nvme.faults.Fault;
import drowse.nvme.text.Names;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.jspecify.annotations.Nullable;

/**
 * What the comments at the top of a scenario ask for.
 *
 * @param description the first comment that is not a setting
 * @param warnings kernel warnings that must appear
 * @param rules host rules that must be broken
 */
public record ScenarioHeader(
    String description,
    @Nullable String profile,
    @Nullable String pciId,
    List<String> append,
    List<String> faults,
    List<String> tools,
    @Nullable Duration timeout,
    List<Pattern> warnings,
    List<HostRule> rules) {

  private static final Pattern SETTING = Pattern.compile("#+\\h*(\\w[\\w -]*?)\\h*:(?!//)\\h*(.*)");
  private static final Pattern FOR_TOOLS =
      Pattern.compile("#!.*|#+\\h*(shellcheck |SPDX-|vim?:|ex:|-\\*-).*");
  private static final Set<String> REMARKS =
      Set.of("note", "todo", "fixme", "see", "usage", "author", "description");

  private enum Key {
    PROFILE,
    PCI_ID,
    APPEND,
    FAULT,
    TOOLS,
    TIMEOUT,
    EXPECT_WARNING,
    EXPECT_RULE
  }

  private static final List<String> KEYS = Stream.of(Key.values()).map(Names::of).toList();
  private static final Set<Key> ONCE = EnumSet.of(Key.PROFILE, Key.PCI_ID, Key.TIMEOUT);

  /** Throws {@link BadInputException} with the source, the line and the cause. */
  static ScenarioHeader parse(String text, String source) {
    Builder builder = new Builder();
    boolean atTop = true;
    int number = 0;
    for (String raw : text.lines().toList()) {
      number++;
      String line = raw.replaceAll("^\\h+|\\h+$", "");
      atTop &= line.isEmpty() || line.startsWith("#");
      try {
        if (atTop) {
          builder.read(line);
        } else if (KEYS.stream().anyMatch(key -> raw.startsWith("# " + key + ":"))) {
          throw new IllegalArgumentException("a setting must come before the first command");
        }
      } catch (IllegalArgumentException | BadInputException e) {
        throw new BadInputException(source + ":" + number + ": " + e.getMessage(), e);
      }
    }
    return builder.build();
  }

  private static final class Builder {
    private final Map<Key, List<String>> values = new EnumMap<>(Key.class);
    private String description = "";

    void read(String line) {
      if (FOR_TOOLS.matcher(line).matches()) {
        return;
      }
      Matcher setting = SETTING.matcher(line);
      if (setting.matches() && looksLikeKey(setting.group(1))) {
        add(Names.parse(Key.class, "setting", canonical(setting.group(1))), setting.group(2));
      } else if (description.isEmpty()) {
        description = line.replaceFirst("^[#=\\h-]+", "");
      }
    }

    /** A misspelt setting must not pass as prose, and "Note: ..." must not fail as a setting. */
    private static boolean looksLikeKey(String words) {
      LevenshteinDistance near = new LevenshteinDistance(1);
      return (words.matches("[a-z][a-z_-]+") && !REMARKS.contains(words))
          || KEYS.stream().anyMatch(key -> near.apply(canonical(words), key) >= 0);
    }

    private static String canonical(String words) {
      return words.toLowerCase(Locale.ROOT).replaceAll("[_ ]+", "-");
    }

    private void add(Key key, String given) {
      // A pattern may hold anything; other values may be quoted or end in a comment.
      String value =
          key == Key.EXPECT_WARNING
              ? given
              : given.replaceFirst("\\h+#\\h.*", "").replaceFirst("^(['\"])([^'\"]*)\\1$", "$2");
      if (value.isEmpty()) {
        throw new IllegalArgumentException("'" + Names.of(key) + "' has no value");
      }
      if (ONCE.contains(key) && values.containsKey(key)) {
        throw new IllegalArgumentException("'" + Names.of(key) + "' is given twice");
      }
      values.computeIfAbsent(key, _ -> new ArrayList<>()).add(value);
      // Here, so that a bad value is reported with its line.
      var _ =
          switch (key) {
            case PCI_ID -> PciId.parse(value);
            case FAULT -> Fault.parse(value);
            case APPEND -> KernelArguments.commandLine(all(key));
            default -> build();
          };
    }

    ScenarioHeader build() {
      String timeout = one(Key.TIMEOUT);
      return new ScenarioHeader(
          description,
          one(Key.PROFILE),
          one(Key.PCI_ID),
          all(Key.APPEND),
          all(Key.FAULT),
          words(Key.TOOLS).toList(),
          timeout == null ? null : GuestSettings.parseTime(timeout),
          all(Key.EXPECT_WARNING).stream().map(Builder::pattern).toList(),
          words(Key.EXPECT_RULE).map(name -> Names.parse(HostRule.class, "rule", name)).toList());
    }

    private static Pattern pattern(String text) {
      try {
        return Pattern.compile(text);
      } catch (PatternSyntaxException e) {
        throw new IllegalArgumentException("bad regular expression: " + e.getDescription(), e);
      }
    }

    private List<String> all(Key key) {
      return List.copyOf(values.getOrDefault(key, List.of()));
    }

    private @Nullable String one(Key key) {
      return all(key).isEmpty() ? null : all(key).getFirst();
    }

    private Stream<String> words(Key key) {
      return all(key).stream().flatMap(value -> Stream.of(value.split("[,\\h]+")));
    }
  }
}

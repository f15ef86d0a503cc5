package drowse.launcher.host;

import drowse.launcher.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Text for a POSIX shell. */
public final class Shell {
  private static final Pattern PLAIN_WORD = Pattern.compile("[\\w@%+=:,./-]+");

  private static final Pattern PART =
      Pattern.compile("(?s)'[^']*+'|\"(?:[^\"\\\\]++|\\\\.)*+\"|\\\\.|[^\\s'\"\\\\]++");
  private static final Pattern WORD = Pattern.compile("\\s*+((?:" + PART.pattern() + ")++)");

  private Shell() {}

  /** The word as a shell must be given it to take it as it is. */
  public static String quote(String word) {
    return PLAIN_WORD.matcher(word).matches() ? word : "'" + word.replace("'", "'\\''") + "'";
  }

  /** One line that a shell splits back into exactly these words. */
  public static String line(List<String> words) {
    return words.stream().map(Shell::quote).collect(Collectors.joining(" "));
  }

  /** Splits a line as a shell does, by quotes and backslashes. It expands only a leading ~. */
  public static List<String> words(String line) {
    List<String> words = new ArrayList<>();
    Matcher word = WORD.matcher(line);
    int end = 0;
    for (; word.region(end, line.length()).lookingAt(); end = word.end()) {
      String text =
          PART.matcher(word.group(1))
              .replaceAll(part -> Matcher.quoteReplacement(unquote(part.group())));
      words.add(word.group(1).startsWith("~") ? expandHome(text) : text);
    }
    if (!line.substring(end).isBlank()) {
      throw new BadInputException("a quote is not closed in: " + line);
    }
    return words;
  }

  public static String expandHome(String word) {
    String home =
        Objects.requireNonNullElse(System.getenv("HOME"), System.getProperty("user.home"));
    return word.equals("~") || word.startsWith("~/") ? home + word.substring(1) : word;
  }

  private static String unquote(String part) {
    return switch (part.charAt(0)) {
      case '\'' -> part.substring(1, part.length() - 1);
      case '"' -> part.substring(1, part.length() - 1).replaceAll("\\\\([\"\\\\$`])", "$1");
      case '\\' -> part.substring(1);
      default -> part;
    };
  }
}

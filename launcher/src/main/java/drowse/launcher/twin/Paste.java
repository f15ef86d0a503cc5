package drowse.launcher.twin;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.text.StringEscapeUtils;

/** Pasted text without what mail, markup and terminals added, and where each line came from. */
final class Paste {
  /** The mark that people leave where they cut something out. */
  static final String ELLIPSIS = "(?:\\.\\.\\.|(?i:[\\[<(]\\h?snip(?:ped)?\\h?[]>)]))";

  private static final Pattern TERMINAL_CODE = Pattern.compile("\\x1b\\[[0-9;?]{0,20}[A-Za-z]");
  private static final Pattern MARKUP =
      Pattern.compile(
          "(?i)^\\h*+(?:```|~~~)\\w{0,12}\\h*+$|`|\\*\\*|\\\\(?=[_*\\[\\]<>+.#-])|\\p{Cf}|Â(?=\\u00a0)"
              + "|</?(?:pre|code|br|p|div|span|tt|b|o:p|font)\\b[^<>]{0,200}>|\\[/?(?:code|quote)[^]]{0,80}]"
              + "|\\{(?:code|noformat)[^}]{0,20}}|(?<=\\d)[\\u202f\\u2009](?=\\d{3}(?!\\d))");

  /** Mail quoting, comment signs, and the time stamps of kernel, system and CI logs. */
  private static final Pattern MARGIN =
      Pattern.compile(
          "^(?:\\h*+(?:[A-Za-z]{0,12}>|[|#│]|//|\\[\\h*+\\d{1,9}\\.\\d{1,9}]"
              + "|\\w{3}\\h{1,2}\\d{1,2} [\\d:]{8} \\S{1,64} [^\\s:]{1,64}:|\\[[\\d:]{8}]"
              + "|\\d{4}-\\d\\d-\\d\\dT[\\d:.]{8,20}Z)){1,20} ?");

  /** A shown carriage return or line end, a continuation mark, or the edge of a terminal's pane. */
  private static final Pattern RIGHT_MARGIN = Pattern.compile("(?:\\^M\\$?|[$\\\\|│])\\h*+$");

  private static final Pattern OTHER_LINE_END =
      Pattern.compile("(?i)<br\\h?/?>|</(?:div|p)>|[\\u0085\\u2028\\u2029]");

  private static final Pattern QUOTED_PRINTABLE =
      Pattern.compile("(?m)=20$|=3D|=C2=A0|(?i:encoding: quoted-printable)");
  private static final Pattern ENCODED_BYTES = Pattern.compile("(?:=[0-9A-F]{2}){1,60}");
  private static final Pattern FRESH_LINE =
      Pattern.compile(
          "\\h*+(?:$|ps\\h++\\d|\\w++\\h++:\\h|\\d++\\h[+-]\\h++\\d|[A-Z][\\w ./()]{8,}+:\\h|St Op|\\[?"
              + ELLIPSIS
              + ")");

  private static final Pattern ESCAPED_LINE_END = Pattern.compile("(?:\\\\r)?\\\\n");
  private static final Pattern BARE_QUOTE = Pattern.compile("(?<!\\\\)\"");

  /** A line of text as an item of a JSON list, as from {@code smartctl --json=o} or Ansible. */
  private static final Pattern LISTED_LINE =
      Pattern.compile("^\\h*+\"((?=[^\"]*(?::| [+-] ))[^\"]*+)\",?\\h*+$");

  private record Line(int number, String text) {}

  /** How many lines to either side show a text's spacing and width. */
  private static final int AROUND = 4;

  private final String text;
  private final NavigableMap<Integer, Integer> lineByOffset = new TreeMap<>();

  /** Where the lines start that follow a blank one. */
  private final NavigableSet<Integer> breaks = new TreeSet<>();

  /** Where the lines end that had no room for the next line's first word. */
  private final NavigableSet<Integer> fullLines = new TreeSet<>();

  private Paste(List<Line> lines) {
    List<Line> cleaned = new ArrayList<>();
    List<Integer> blanksBefore = new ArrayList<>();
    int blanks = 0;
    for (Line line : lines) {
      String clean = clean(line.text);
      if (clean.isEmpty()) {
        blanks++;
      } else {
        blanksBefore.add(cleaned.isEmpty() ? Integer.MAX_VALUE : blanks);
        cleaned.add(new Line(line.number, clean));
        blanks = 0;
      }
    }
    List<String> bare = Margins.strip(cleaned.stream().map(Line::text).toList());
    StringBuilder joined = new StringBuilder();
    for (int i = 0; i < bare.size(); i++) {
      // Some pages put a blank line after every line.
      if (bare.get(i).isEmpty() || blanksBefore.get(i) > Collections.min(around(blanksBefore, i))) {
        breaks.add(joined.length());
      }
      if (!bare.get(i).isEmpty()) {
        lineByOffset.put(joined.length(), cleaned.get(i).number);
        joined.append(bare.get(i));
        if (i + 1 < bare.size() && isFull(bare, i)) {
          fullLines.add(joined.length());
        }
        joined.append('\n');
      }
    }
    text = joined.toString();
  }

  private Paste(Paste whole, int start, int end) {
    text = whole.text.substring(start, end);
    lineByOffset.put(0, whole.lineAt(start));
    whole.lineByOffset.subMap(start, end).forEach((at, line) -> lineByOffset.put(at - start, line));
    whole.breaks.subSet(start, end).forEach(at -> breaks.add(at - start));
    whole.fullLines.subSet(start, end).forEach(at -> fullLines.add(at - start));
  }

  private static boolean isFull(List<String> lines, int i) {
    int width = around(lines, i).stream().mapToInt(String::length).max().orElse(0);
    return lines.get(i).length() + lines.get(i + 1).split("\\h", 2)[0].length() >= width;
  }

  private static <T> List<T> around(List<T> list, int i) {
    return list.subList(Math.max(0, i - AROUND), Math.min(list.size(), i + AROUND + 1));
  }

  Paste slice(int start, int end) {
    return new Paste(this, start, end);
  }

  boolean startsLine(int offset) {
    return lineByOffset.containsKey(offset);
  }

  /** Whether a blank line stood between the two offsets. */
  boolean hasBreak(int from, int to) {
    Integer next = breaks.higher(from);
    return next != null && next <= to;
  }

  /** Whether the line that ends here may have been wrapped. */
  boolean isFull(int lineEnd) {
    if (!fullLines.contains(lineEnd)) {
      return false;
    }
    // Its neighbours may all be short, but whatever wrapped it wrapped the table too.
    int start = text.lastIndexOf('\n', lineEnd - 1) + 1;
    String nextWord = text.substring(lineEnd + 1).split("\\s", 2)[0];
    return text.lines()
        .filter(line -> line.contains("mp:") || line.contains("Ent_Lat"))
        .allMatch(row -> row.length() <= lineEnd - start + nextWord.length());
  }

  static Paste of(String text) {
    return new Paste(lines(text));
  }

  /**
   * The paste with its lines joined again, if it looks as if a terminal broke them at a fixed
   * column. That can happen in the middle of a number, unlike wrapping at spaces.
   */
  static Optional<Paste> unfolded(String text) {
    List<Line> lines = lines(text);
    int width = lines.stream().mapToInt(line -> line.text.length()).max().orElse(0);
    int indent = sharedIndent(lines);
    UnaryOperator<String> content =
        line -> withoutMargin(line).replaceFirst("^\\h{0," + indent + "}", "");
    Predicate<String> continuation = next -> !FRESH_LINE.matcher(content.apply(next)).lookingAt();
    BiPredicate<String, String> folded =
        (line, next) -> line.length() == width && continuation.test(next);
    // Wrapping at spaces fills some lines too, but breaks more of them early.
    BiPredicate<String, String> wrapped =
        (line, next) ->
            line.length() < width
                && line.length() + content.apply(next).split("\\h", 2)[0].length() >= width
                && continuation.test(next);
    return countBreaks(lines, folded) >= 2 + countBreaks(lines, wrapped)
        ? Optional.of(new Paste(join(lines, folded, content)))
        : Optional.empty();
  }

  private static int sharedIndent(List<Line> lines) {
    return lines.stream()
        .map(line -> withoutMargin(line.text).replace('\u00a0', ' '))
        .filter(line -> !line.isBlank())
        .mapToInt(line -> line.length() - line.stripLeading().length())
        .min()
        .orElse(0);
  }

  private static long countBreaks(List<Line> lines, BiPredicate<String, String> kind) {
    return IntStream.range(1, lines.size())
        .filter(i -> kind.test(lines.get(i - 1).text, lines.get(i).text))
        .count();
  }

  /** No line is blank or has space at either end. */
  String text() {
    return text;
  }

  /** The line of the original file that holds this offset of {@link #text}. */
  int lineAt(int offset) {
    Map.Entry<Integer, Integer> entry = lineByOffset.floorEntry(offset);
    return entry == null ? 1 : entry.getValue();
  }

  private static List<Line> lines(String text) {
    List<Line> lines = new ArrayList<>();
    int number = 0;
    for (String line : text.lines().toList()) {
      number++;
      for (String part : unescape(line)) {
        for (String piece : OTHER_LINE_END.split(part, -1)) {
          lines.add(new Line(number, piece));
        }
      }
    }
    if (!QUOTED_PRINTABLE.matcher(text).find()) {
      return lines;
    }
    return join(lines, (line, _) -> hasSoftBreak(line), next -> "\n" + next).stream()
        .map(line -> new Line(line.number, decodeBytes(line.text.replace("=\n", ""))))
        .toList();
  }

  /** The lines of output that a script logged as one string. */
  private static List<String> unescape(String line) {
    if (ESCAPED_LINE_END.matcher(line).results().count() < 2 || line.contains("\"max_power\"")) {
      return List.of(line);
    }
    return BARE_QUOTE
        .splitAsStream(line)
        .flatMap(ESCAPED_LINE_END::splitAsStream)
        .map(part -> part.replace("\\t", "\t").replace("\\\"", "\""))
        .toList();
  }

  private static boolean hasSoftBreak(String line) {
    return line.endsWith("=") && !line.endsWith("==");
  }

  private static String decodeBytes(String line) {
    return ENCODED_BYTES
        .matcher(line)
        .replaceAll(
            run ->
                Matcher.quoteReplacement(
                    URLDecoder.decode(run.group().replace('=', '%'), StandardCharsets.UTF_8)));
  }

  private static List<Line> join(
      List<Line> lines, BiPredicate<String, String> continues, UnaryOperator<String> continuation) {
    List<Line> joined = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      Line first = lines.get(i);
      StringBuilder whole = new StringBuilder(first.text);
      while (i + 1 < lines.size() && continues.test(lines.get(i).text, lines.get(i + 1).text)) {
        whole.append(continuation.apply(lines.get(++i).text));
      }
      joined.add(new Line(first.number, whole.toString()));
    }
    return joined;
  }

  private static String clean(String line) {
    String plain = TERMINAL_CODE.matcher(line).replaceAll("");
    plain = unescapeHtml(MARKUP.matcher(plain).replaceAll(""));
    return LISTED_LINE
        .matcher(RIGHT_MARGIN.matcher(withoutMargin(plain)).replaceFirst(""))
        .replaceFirst("$1")
        .replaceAll("[\\h&&[^\\t]]", " ")
        .replaceAll("[\\u2010-\\u2015\\u2212]", "-")
        .replaceAll("[“”„]", "\"")
        .replace("…", "...")
        .strip();
  }

  private static String unescapeHtml(String line) {
    try {
      return StringEscapeUtils.unescapeHtml4(line);
    } catch (IllegalArgumentException notACharacter) {
      return line;
    }
  }

  private static String withoutMargin(String line) {
    return MARGIN.matcher(line).replaceFirst("");
  }
}

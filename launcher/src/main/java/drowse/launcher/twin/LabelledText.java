package drowse.launcher.twin;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the value after a label, though the line may be wrapped or run into the next. */
final class LabelledText {
  private static final int LOOK_AHEAD = 200;
  private static final Pattern NUMBER =
      Pattern.compile("\\s*+(\\d{1,3}(?: \\d{3}){1,3}(?=\\n)|\\S*+)");
  private static final Pattern CUT = Pattern.compile("\\s\\[?" + Paste.ELLIPSIS);

  private LabelledText() {}

  static String word(String text, int start) {
    Matcher match = NUMBER.matcher(text).region(start, text.length());
    return match.lookingAt() ? match.group(1) : "";
  }

  /** All up to the label that the tool prints next, or the rest of the line if that was cut out. */
  static String phrase(String text, int start, Pattern nextLabel, Field field) {
    String rest = text.substring(start, Math.min(text.length(), start + LOOK_AHEAD));
    rest = CUT.split(rest, 2)[0];
    String line = rest.lines().findFirst().orElse("");
    Matcher next = nextLabel.matcher(rest);
    if (next.find()) {
      String between = rest.substring(0, next.start()).strip();
      if (next.start() <= line.length()
          || (between.length() <= field.bytes && !between.contains(":"))) {
        return between;
      }
    }
    // People note things after a value, past a run of spaces.
    String value = line.strip();
    return value.length() > field.bytes
        ? value.replaceFirst("(?:\\h{2}|\\t|\\h[#(<]).*", "")
        : value;
  }
}

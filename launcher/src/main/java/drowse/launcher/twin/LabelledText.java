package drowse.launcher.twin;

import drowse.nvme.text.Names;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the value after a label, though the line may be wrapped or run into the next. */
final class LabelledText {
  private static final int LOOK_AHEAD = 200;
  private static final Pattern NUMBER =
      Pattern.compile("\\s*+(\\d{1,3}(?: \\d{3}){1,3}(?=\\n)|\\S*+)");
  private static final Pattern CUT = Pattern.compile("\\s\\[?" + Paste.ELLIPSIS);

  /** What people write after a value: behind an arrow or a comment sign, or in plain words. */
  private static final Pattern NOTE =
      Pattern.compile(
          "(?s)(?<=\\S)(?:\\h*+(?:<[-=<]|[←⇐⬅])|\\h++(?:#\\h|//|/\\*|--\\h|\\(\\p{L}?[a-z]++\\h)"
              + "|\\h{2,}+[(\\[#]|\\h{2,}+\\p{L}?[a-z]++\\h[a-z]).*");

  private LabelledText() {}

  static String word(String text, int start) {
    Matcher match = NUMBER.matcher(text).region(start, text.length());
    return match.lookingAt() ? match.group(1) : "";
  }

  /** Takes the rest of the line, and the next lines too if they are this one, wrapped. */
  static void readName(
      Paste paste, MatchResult label, Pattern nextLabel, Field field, Findings findings) {
    int start = label.end();
    String text = paste.text();
    String rest =
        CUT.split(text.substring(start, Math.min(text.length(), start + LOOK_AHEAD)), 2)[0];
    String line = rest.lines().findFirst().orElse("");
    int number = paste.lineAt(label.start());
    Matcher next = nextLabel.matcher(rest);
    if (next.find()) {
      String between = rest.substring(0, next.start()).stripTrailing();
      if (next.start() <= line.length()) {
        line = between;
      } else if (between.length() > line.length()
          && between.strip().length() <= field.bytes
          && !between.contains(":")
          && !paste.hasBreak(start, start + between.length())) {
        if (line.isBlank() || paste.isFull(start + line.length())) {
          line = between;
        } else {
          findings.warn(
              number,
              "%s is taken as '%s'; if the next line is part of it, join the two"
                  .formatted(Names.of(field), Numerals.printable(line.strip())));
        }
      }
    }
    String value = NOTE.matcher(line.strip()).replaceFirst("");
    findings.text(
        field,
        number,
        value.length() > field.bytes ? value.replaceFirst("(?:\\h{2}|\\t|\\h[#(<]).*", "") : value);
  }
}

package drowse.launcher.twin;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.text.StringEscapeUtils;

/**
 * Picks the members out of JSON that no parser would take: quoted, wrapped, with parts cut out, or
 * a mere fragment among other output.
 */
final class JsonScanner {
  /** What the scanner finds, with the line of each. */
  interface Listener {
    /** A member with a plain value; {@code parent} is the key of the object that holds it. */
    void member(String parent, String key, String value, int line);

    /** The start or end of an object that has no key: the top one, or an array's item. */
    void itemBoundary(int line);

    void arrayStart();

    void arrayEnd();

    /** A mark that something was cut out. */
    void gap(int line);
  }

  private static final Pattern TOKEN =
      Pattern.compile(
          "\"(?<key>[\\w\\n-]{1,60})\"\\s*+:\\s*+"
              + "(?:\"(?<text>(?:\\\\.|[^\"\\\\]){0,200}+)\"|(?<object>\\{)"
              + "|(?<plain>-?\\d[\\d'’]*+(?:\\n\\d++(?=\\s*+[,}]))?+(?:[.,]\\d{3}(?!\\d)){0,4}+|true|false))"
              + ("|(?<gap>\\[?" + Paste.ELLIPSIS + "(?:](?<=\\[\\.{3}]))?)")
              + "|[{}\\[\\]]");
  private static final String NO_KEY = "";

  private JsonScanner() {}

  static void scan(Paste paste, Listener listener) {
    Deque<String> parents = new ArrayDeque<>();
    Matcher token = TOKEN.matcher(paste.text());
    while (token.find()) {
      int line = paste.lineAt(token.start());
      if (token.group("object") != null) {
        parents.push(key(token));
      } else if (token.group("key") != null) {
        listener.member(
            parents.isEmpty() ? NO_KEY : parents.peek(), key(token), value(token), line);
      } else if (token.group("gap") != null) {
        listener.gap(line);
      } else if (token.group().equals("[")) {
        listener.arrayStart();
      } else if (token.group().equals("]")) {
        listener.arrayEnd();
      } else if (token.group().equals("{")) {
        parents.push(NO_KEY);
        listener.itemBoundary(line);
      } else if (parents.isEmpty() || parents.pop().equals(NO_KEY)) {
        listener.itemBoundary(line);
      }
    }
  }

  /** A key has no spaces, so a line end in it is a wrap at a hyphen. */
  private static String key(Matcher token) {
    return token.group("key").replace("\n", "");
  }

  private static String value(Matcher token) {
    String text = token.group("text");
    try {
      return text == null
          ? token.group("plain").replace("\n", "")
          : StringEscapeUtils.unescapeJson(text);
    } catch (IllegalArgumentException badEscape) {
      return Objects.requireNonNull(text);
    }
  }
}

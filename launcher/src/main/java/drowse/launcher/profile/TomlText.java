package drowse.launcher.profile;

import java.util.Optional;
import java.util.function.Function;
import org.tomlj.Toml;

/** Builds a profile's text line by line, with comments in a column. */
public final class TomlText {
  private static final int COMMENT_COLUMN = 34;

  private final StringBuilder text = new StringBuilder();
  private final Function<String, Optional<String>> comments;
  private String prefix = "";

  /** Asks {@code comments} about each dotted key as it is written. */
  public TomlText(Function<String, Optional<String>> comments) {
    this.comments = comments;
  }

  public void table(String name) {
    prefix = name + ".";
    text.append("\n[").append(name).append("]\n");
  }

  public void quoted(String key, String value) {
    bare(key, quote(value));
  }

  public void bare(String key, Object value) {
    String line = key + " = " + value;
    text.append(line);
    String gap = " ".repeat(Math.max(1, COMMENT_COLUMN - line.length()));
    comments
        .apply(prefix + key)
        .ifPresent(comment -> text.append(gap).append("# ").append(comment));
    text.append('\n');
  }

  public static String quote(String value) {
    return "\"" + Toml.tomlEscape(value) + "\"";
  }

  @Override
  public String toString() {
    return text.toString();
  }
}

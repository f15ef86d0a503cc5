package drowse.launcher.scenario;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Shortens a log for a report: folds repeated lines, cuts long ones, and keeps only so many. */
final class Excerpt {
  private static final int LONGEST_LINE = 500;
  private static final String MORE = "[...]";
  private static final Pattern TIMESTAMP = Pattern.compile("^(\\[ *+[\\d.CT]++]){1,2} ");

  private Excerpt() {}

  static List<String> first(List<String> lines, int count) {
    List<String> all = folded(lines);
    return all.size() <= count
        ? all
        : Stream.concat(all.stream().limit(count), Stream.of(MORE)).toList();
  }

  static List<String> last(List<String> lines, int count) {
    List<String> all = folded(lines);
    return all.size() <= count
        ? all
        : Stream.concat(Stream.of(MORE), all.stream().skip(all.size() - count)).toList();
  }

  static String cut(String line) {
    return line.length() <= LONGEST_LINE
        ? line
        : line.substring(0, LONGEST_LINE)
            + " ["
            + (line.length() - LONGEST_LINE)
            + " more characters]";
  }

  /** Kernel messages count as repeats though their times differ. */
  private static List<String> folded(List<String> lines) {
    List<String> folded = new ArrayList<>();
    int start = 0;
    while (start < lines.size()) {
      String message = withoutTime(lines.get(start));
      int end = start + 1;
      while (end < lines.size() && withoutTime(lines.get(end)).equals(message)) {
        end++;
      }
      folded.add(cut(lines.get(start)));
      if (end - start > 1) {
        folded.add(
            end - start == 2
                ? cut(lines.get(start + 1))
                : "[repeated " + (end - start - 1) + " more times]");
      }
      start = end;
    }
    return folded;
  }

  private static String withoutTime(String line) {
    return TIMESTAMP.matcher(line).replaceFirst("");
  }
}

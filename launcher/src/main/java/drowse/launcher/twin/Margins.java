package drowse.launcher.twin;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Removes a margin of any form, such as line numbers, a host's name or a log's time stamps. It is
 * learnt from what stands before a row of the power table.
 */
final class Margins {
  /** Braces, quotes and a closing comma are JSON's own. */
  private static final Pattern BEFORE_ROW =
      Pattern.compile(
          "([^{\"]{0,80}?)(?<!,\\h{0,80})"
              + "(?:ps\\h++\\d++\\h*+:\\h*+mp:|(?<!\\d)\\d{1,2}\\h[+-]\\h++[\\d.,]++W|\"max_power\")");

  /** What each tool starts a line with, next to a row. */
  private static final Pattern NEIGHBOUR =
      Pattern.compile("St\\h++Op|rwt:|\"(?!max_power\")[\\w-]++\"\\h*+:");

  private static final Pattern PIECE = Pattern.compile("(\\d++)|\\H");

  private Margins() {}

  /** Takes lines without space at either end, and gives back as many. */
  static List<String> strip(List<String> lines) {
    List<String> bare = new ArrayList<>(lines);
    for (int row = 0, done = 0; row < lines.size(); row = Math.max(row + 1, done)) {
      Matcher before = BEFORE_ROW.matcher(lines.get(row));
      if (!before.lookingAt() || before.group(1).isEmpty()) {
        continue;
      }
      Pattern margin = shapeOf(before.group(1));
      int first = row;
      while (first > done && margin.matcher(lines.get(first - 1)).lookingAt()) {
        first--;
      }
      done = row + 1;
      while (done < lines.size() && margin.matcher(lines.get(done)).lookingAt()) {
        done++;
      }
      List<String> run =
          lines.subList(first, done).stream()
              .map(line -> margin.matcher(line).replaceFirst(""))
              .toList();
      // In text that was joined and wrapped again, the end of one row stands before the next.
      if (run.stream().anyMatch(line -> NEIGHBOUR.matcher(line).lookingAt())) {
        for (int i = first; i < done; i++) {
          bare.set(i, run.get(i - first));
        }
      }
    }
    return bare;
  }

  /** Numbers and spacing may differ from line to line, and a blank line may stop short. */
  private static Pattern shapeOf(String margin) {
    return Pattern.compile(
        PIECE
            .matcher(margin)
            .results()
            .map(piece -> piece.group(1) != null ? "\\d++" : Pattern.quote(piece.group()))
            .collect(Collectors.joining("|$)\\h*+(?:", "^(?:", "|$)\\h*+")));
  }
}

package drowse.launcher.compare;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.text.StringEscapeUtils;
import org.apache.commons.text.StringSubstitutor;

/** The answer as one page with no script, which needs nothing else. */
public final class ComparePage {
  private ComparePage() {}

  public static String render(Answer answer) {
    Map<String, String> parts =
        Map.of(
            "heading", StringEscapeUtils.escapeHtml4(CompareText.heading(answer)),
            "plot", Plot.of(answer),
            "tables",
                CompareText.tables(answer).stream()
                    .map(ComparePage::table)
                    .collect(Collectors.joining("\n")),
            "remarks", elements("p", CompareText.remarks(answer)));
    try (InputStream in =
        Objects.requireNonNull(ComparePage.class.getResourceAsStream("compare.html"))) {
      return new StringSubstitutor(parts)
          .setDisableSubstitutionInValues(true)
          .replace(new String(in.readAllBytes(), StandardCharsets.UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String table(List<List<String>> rows) {
    return IntStream.range(0, rows.size())
        .mapToObj(row -> "<tr>" + elements(row == 0 ? "th" : "td", rows.get(row)) + "</tr>")
        .collect(Collectors.joining("\n", "<section><table>", "</table></section>"));
  }

  private static String elements(String tag, List<String> texts) {
    return texts.stream()
        .map(text -> "<%s>%s</%s>".formatted(tag, StringEscapeUtils.escapeHtml4(text), tag))
        .collect(Collectors.joining());
  }
}

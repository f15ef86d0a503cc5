package drowse.launcher.report;

import drowse.launcher.trace.TraceReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.commons.text.StringEscapeUtils;
import org.apache.commons.text.StringSubstitutor;

/** Turns a trace into one HTML page that needs nothing else. */
public final class HtmlReport {
  private static final List<String> SCRIPTS =
      List.of(
          "format.js", "data.js", "lanes.js", "timeline.js", "panels.js", "events.js", "main.js");

  private HtmlReport() {}

  /** A bad trace is refused before the page's file is touched. */
  public static void write(Path trace, Path html) {
    List<PageData> drives = new ArrayList<>();
    for (int count = 1; drives.size() < count; ) {
      try (TraceReader reader = TraceReader.open(trace)) {
        drives.add(new PageData(reader, drives.size()));
        count = reader.drives();
      }
    }
    String page = render(drives);
    Outputs.write(trace, html, out -> out.write(page));
  }

  private static String render(List<PageData> drives) {
    String style = resource("report.css");
    String script =
        SCRIPTS.stream()
            .map(HtmlReport::resource)
            .collect(Collectors.joining("\n", "'use strict';\n", ""));
    Map<String, String> parts =
        Map.of(
            "title", StringEscapeUtils.escapeHtml4(drives.getFirst().header().model()),
            "policy",
                "default-src 'none'; img-src data:; style-src %s; script-src %s"
                    .formatted(hash(style), hash(script)),
            "style", style,
            "script", script,
            "data",
                drives.stream().map(PageData::toJson).collect(Collectors.joining(",", "[", "]")));
    return new StringSubstitutor(parts)
        .setDisableSubstitutionInValues(true)
        .replace(resource("report.html"));
  }

  /** Lets the browser run this text and nothing else. */
  private static String hash(String text) {
    try {
      byte[] digest =
          MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8));
      return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String resource(String name) {
    try (InputStream in = Objects.requireNonNull(HtmlReport.class.getResourceAsStream(name))) {
      // A browser hashes the text after it has turned CRLF into LF.
      return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

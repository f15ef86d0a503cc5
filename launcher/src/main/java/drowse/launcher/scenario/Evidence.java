package drowse.launcher.scenario;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.report.HtmlReport;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The folder that a failed scenario leaves, named after it. Of several runs it keeps the first
 * failure of the gravest kind.
 */
final class Evidence {
  static final String TRACE = "trace.jsonl";
  static final String CONSOLE = "console.log";
  static final String OUTPUT = "output.log";
  static final String VERDICT = "verdict.txt";
  static final String SCENARIO = "scenario.sh";
  static final String PROFILE = "profile.toml";
  private static final String REPORT = "report.html";

  private final Path folder;
  private Verdict.Kind kept = Verdict.Kind.PASSED;

  Evidence(Path folder) {
    this.folder = folder;
  }

  /** Removes what an earlier command's failure left, which would mislead now, and nothing else. */
  synchronized void clear() {
    try {
      boolean ours = Files.exists(folder.resolve(CONSOLE)) && Files.exists(folder.resolve(OUTPUT));
      if (ours && kept == Verdict.Kind.PASSED) {
        for (String name : List.of(CONSOLE, OUTPUT, VERDICT, SCENARIO, PROFILE, TRACE, REPORT)) {
          Files.deleteIfExists(folder.resolve(name));
        }
        Files.delete(folder);
      }
    } catch (IOException _) {
      // The user keeps something else there.
    }
  }

  /**
   * Saves the files, in a temporary folder if need be, and returns lines that say where.
   *
   * @param texts by file name
   */
  synchronized List<String> keep(Verdict.Kind kind, Map<String, String> texts, Path trace) {
    if (kind.compareTo(kept) <= 0) {
      return List.of();
    }
    kept = kind;
    try {
      return save(folder, texts, trace);
    } catch (IOException e) {
      List<String> lines =
          new ArrayList<>(List.of("cannot write " + folder + ": " + IoErrors.reason(e)));
      try {
        lines.addAll(save(Files.createTempDirectory("drowse-results"), texts, trace));
      } catch (IOException again) {
        lines.add("nor a temporary folder: " + IoErrors.reason(again));
      }
      return lines;
    }
  }

  private static List<String> save(Path folder, Map<String, String> texts, Path trace)
      throws IOException {
    Files.createDirectories(folder);
    for (Map.Entry<String, String> text : texts.entrySet()) {
      Files.write(folder.resolve(text.getKey()), text.getValue().getBytes(StandardCharsets.UTF_8));
    }
    List<String> lines = new ArrayList<>();
    lines.add("verdict: " + folder.resolve(VERDICT));
    lines.add("console: " + folder.resolve(CONSOLE));
    lines.add("output:  " + folder.resolve(OUTPUT));
    if (Files.isRegularFile(trace)) {
      lines.add(
          "trace:   "
              + Files.copy(trace, folder.resolve(TRACE), StandardCopyOption.REPLACE_EXISTING));
      try {
        HtmlReport.write(folder.resolve(TRACE), folder.resolve(REPORT));
        lines.add("report:  " + folder.resolve(REPORT));
      } catch (BadInputException | CannotRunException e) {
        lines.add("no report: " + e.getMessage());
      }
    }
    return lines;
  }
}

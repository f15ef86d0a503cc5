package drowse.launcher.scenario;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.report.HtmlReport;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/** The files that a failed scenario leaves, in a folder named after it. */
record Evidence(Path folder) {
  private static final String CONSOLE = "console.log";
  private static final String OUTPUT = "output.log";
  private static final String REPORT = "report.html";
  static final String TRACE = "trace.jsonl";

  /** Removes what an earlier failure left, which would mislead now, and nothing else. */
  void clear() {
    try {
      boolean ours = Files.exists(folder.resolve(CONSOLE)) && Files.exists(folder.resolve(OUTPUT));
      if (ours) {
        for (String name : List.of(CONSOLE, OUTPUT, TRACE, REPORT)) {
          Files.deleteIfExists(folder.resolve(name));
        }
        Files.delete(folder);
      }
    } catch (IOException _) {
      // The user keeps something else there.
    }
  }

  /** Saves the files, in a temporary folder if need be, and returns lines that say where. */
  List<String> keep(Tail console, Tail output, Path trace) {
    try {
      return save(console, output, trace);
    } catch (IOException e) {
      List<String> lines =
          new ArrayList<>(List.of("cannot write " + folder + ": " + IoErrors.reason(e)));
      try {
        lines.addAll(
            new Evidence(Files.createTempDirectory("drowse-results")).save(console, output, trace));
      } catch (IOException again) {
        lines.add("nor a temporary folder: " + IoErrors.reason(again));
      }
      return lines;
    }
  }

  private List<String> save(Tail console, Tail output, Path trace) throws IOException {
    Files.createDirectories(folder);
    List<String> lines = new ArrayList<>();
    lines.add("console: " + Files.writeString(folder.resolve(CONSOLE), console.text()));
    lines.add("output:  " + Files.writeString(folder.resolve(OUTPUT), output.text()));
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

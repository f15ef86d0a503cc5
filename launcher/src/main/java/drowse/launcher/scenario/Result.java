package drowse.launcher.scenario;

import drowse.launcher.ExitCode;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;

/**
 * One scenario's part of the report.
 *
 * @param output the last lines that it printed
 * @param pointers for a failure, where its files are and how to repeat it
 */
public record Result(
    String name, Verdict verdict, Duration time, List<String> output, List<String> pointers) {
  /** The exit code of a run with these results. */
  public static int exitCode(List<Result> results) {
    return results.stream()
        .map(result -> result.verdict.kind())
        .max(Comparator.naturalOrder())
        .map(kind -> kind.exitCode)
        .orElse(ExitCode.OK);
  }

  static long count(List<Result> results, Verdict.Kind... kinds) {
    return results.stream()
        .filter(result -> List.of(kinds).contains(result.verdict.kind()))
        .count();
  }
}

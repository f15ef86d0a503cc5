package drowse.launcher.scenario;

import drowse.launcher.ExitCode;
import drowse.nvme.DriveStatus;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One scenario's part of the report.
 *
 * @param output the last lines that it printed
 * @param pointers for a failure, where its files are and how to repeat it
 * @param status the drive at the end; null if it never ran or died
 */
public record Result(
    String name,
    Verdict verdict,
    Duration time,
    List<String> output,
    List<String> pointers,
    @Nullable DriveStatus status) {

  /** The result of a scenario that never booted. */
  static Result of(String name, Verdict verdict) {
    return new Result(name, verdict, Duration.ZERO, List.of(), List.of(), null);
  }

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

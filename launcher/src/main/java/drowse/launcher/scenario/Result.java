package drowse.launcher.scenario;

import drowse.launcher.ExitCode;
import drowse.nvme.DriveStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One scenario's part of the report.
 *
 * @param output the last lines that it printed
 * @param pointers for a failure, where its files are and how to repeat it
 * @param status the first drive at the end; null if it never ran or died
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

  /** One result for the runs of one scenario: the gravest, with how often that came about. */
  public static Result merge(List<Result> runs) {
    if (runs.size() == 1) {
      return runs.getFirst();
    }
    Result chief =
        Collections.max(
            runs,
            Comparator.comparing((Result run) -> run.verdict.kind())
                .thenComparingInt(run -> run.pointers.size()));
    long failed = count(runs, Verdict.Kind.FAILED, Verdict.Kind.KNOWN_FAILURE);
    long tested = failed + count(runs, Verdict.Kind.PASSED);
    Verdict verdict = chief.verdict;
    List<String> pointers = new ArrayList<>(chief.pointers);
    if (tested > 0) {
      String rate =
          "failed %d of %d runs (%d%%)"
              .formatted(failed, tested, Math.ceilDiv(100 * failed, tested));
      if (tested < runs.size()) {
        rate += ", and " + (runs.size() - tested) + " more gave no verdict";
      }
      if (failed > 0) {
        verdict = new Verdict(verdict.kind(), verdict.failures(), rate + ": " + verdict.headline());
      } else {
        pointers.addFirst(chief.name + ": " + rate);
      }
    }
    Duration time = runs.stream().map(Result::time).reduce(Duration.ZERO, Duration::plus);
    return new Result(chief.name, verdict, time, chief.output, pointers, chief.status);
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

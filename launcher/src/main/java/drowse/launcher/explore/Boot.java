package drowse.launcher.explore;

import drowse.launcher.scenario.Result;
import drowse.launcher.scenario.Verdict;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What came of running some steps in a guest.
 *
 * @param passed how many steps ended well
 * @param refused in how many of them the kernel refused an action
 * @param held the pairs whose action began while the hold was on
 */
record Boot(List<Step> steps, Verdict verdict, int passed, int refused, List<Coverage.Pair> held) {
  private static final Pattern STEP = Pattern.compile("step (\\d{1,4}) ok(, held)?(, refused .*)?");

  static Boot of(List<Step> steps, Result result) {
    int passed = 0;
    int refused = 0;
    List<Coverage.Pair> held = new ArrayList<>();
    for (String line : result.output()) {
      Matcher step = STEP.matcher(line);
      if (step.matches() && passed < steps.size()) {
        if (step.group(2) != null) {
          steps.get(passed).pair().ifPresent(held::add);
        }
        refused += step.group(3) == null ? 0 : 1;
        passed++;
      }
    }
    return new Boot(steps, result.verdict(), passed, refused, held);
  }

  boolean wasTested() {
    return verdict.kind() == Verdict.Kind.PASSED || verdict.kind() == Verdict.Kind.FAILED;
  }

  Optional<Symptom> symptom() {
    return verdict.kind() == Verdict.Kind.FAILED
        ? Optional.of(Symptom.of(verdict.failures()))
        : Optional.empty();
  }

  /** The steps up to the one that failed; all of them if none did. */
  List<Step> begun() {
    return steps.subList(0, Math.min(passed + 1, steps.size()));
  }
}

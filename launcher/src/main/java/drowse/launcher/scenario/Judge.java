package drowse.launcher.scenario;

import drowse.launcher.events.RuleBreak;
import drowse.launcher.scenario.Failure.Kind;
import drowse.launcher.vm.Outcome;
import drowse.launcher.vm.Outcome.Ending;
import drowse.nvme.text.Names;
import drowse.nvme.text.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Weighs what a boot showed against what the scenario's header expects. */
final class Judge {
  /** As in kselftest. */
  private static final int SKIP = 4;

  /** The guest's tools for which that code is an error, unless the line passes it on by design. */
  private static final Pattern FAILS_WITH_4 =
      Pattern.compile("\\b(e2fsck|fsck|smartctl)\\b(?!.*\\bexit\\b)");

  private static final int MOST_WARNINGS = 5;

  private Judge() {}

  /**
   * Gives the verdict.
   *
   * @param lastLine of the scenario's output, which tells why it exited
   */
  static Verdict of(Scenario scenario, Outcome outcome, List<RuleBreak> broken, String lastLine) {

    ScenarioHeader header = scenario.header();
    String where = where(scenario, outcome.scriptLines());
    Ending ending = outcome.ending();
    if (!outcome.booted() || ending == Ending.BROKEN || ending == Ending.INTERRUPTED) {
      return Verdict.notTested(outcome.problem());
    }
    String skip = outcome.testimony().skipReason();
    if (skip == null
        && ending == Ending.EXITED
        && outcome.exitCode() == SKIP
        && !FAILS_WITH_4.matcher(where).find()) {
      skip = lastLine;
    }
    List<Failure> failures = new ArrayList<>();
    outcome.testimony().failures().forEach(text -> failures.add(Failure.of(Kind.ASSERTION, text)));
    if (ending != Ending.EXITED) {
      if (ending != Ending.GUEST_DIED || !isExpected(header, outcome.problem())) {
        failures.add(
            Failure.of(
                ending == Ending.TIMED_OUT ? Kind.TIMEOUT : Kind.GUEST_DIED,
                outcome.problem() + where));
      }
    } else if (outcome.exitCode() != 0 && skip == null && !failures.isEmpty()) {
      if (!where.isEmpty()) {
        Failure last = failures.removeLast();
        failures.add(
            new Failure(last.kind(), last.key(), last.text() + "\n  the script ended" + where));
      }
    } else if (outcome.exitCode() != 0 && skip == null) {
      String code = "exit code " + outcome.exitCode();
      failures.add(
          new Failure(
              Kind.EXIT_CODE,
              code + where,
              code + where + (lastLine.isEmpty() ? "" : ": " + lastLine)));
    }
    failures.addAll(unexpected(header, outcome, broken));
    if (ending == Ending.EXITED && !outcome.poweredOff() && !outcome.obstructed()) {
      failures.add(Failure.of(Kind.POWER_OFF_HANG, "the guest hung while powering off"));
    }
    if (skip == null && failures.isEmpty()) {
      failures.addAll(unmet(header, outcome, broken));
    }
    String obstacle = outcome.testimony().obstacle();
    if (obstacle != null && failures.stream().noneMatch(Failure::isConclusive)) {
      return Verdict.notTested(obstacle);
    }
    if (!failures.isEmpty()) {
      Verdict verdict = failed(header, failures);
      return outcome.ranOutOfMemory() ? verdict.doubted("the guest ran out of --memory") : verdict;
    }
    return skip == null
        ? Verdict.PASSED
        : Verdict.skipped(skip.isBlank() ? "no reason given" : skip);
  }

  /** What is news comes first, and of that a broken rule, which most often causes the rest. */
  private static Verdict failed(ScenarioHeader header, List<Failure> failures) {
    List<Failure> ranked =
        failures.stream()
            .sorted(
                Comparator.comparing(header::excuses)
                    .thenComparing(failure -> failure.kind() != Kind.HOST_RULE))
            .toList();
    String known = header.knownFailure();
    return known != null && ranked.stream().allMatch(header::excuses)
        ? Verdict.known(ranked, known)
        : Verdict.failed(ranked);
  }

  private static String where(Scenario scenario, List<Integer> numbers) {
    List<String> lines = scenario.text().lines().toList();
    return numbers.stream()
        .filter(number -> number <= lines.size())
        .map(
            number ->
                " at line " + number + " (" + Excerpt.cut(lines.get(number - 1).strip()) + ")")
        .collect(Collectors.joining(", then in a function"));
  }

  private static List<Failure> unexpected(
      ScenarioHeader header, Outcome outcome, List<RuleBreak> broken) {
    return Stream.concat(
            outcome.kernelWarnings().stream()
                .filter(
                    warning -> !isExpected(header, warning) && !warning.equals(outcome.problem()))
                .distinct()
                .limit(MOST_WARNINGS)
                .map(Failure::ofReport),
            broken.stream()
                .filter(each -> !each.rule().isKnown() && !header.rules().contains(each.rule()))
                .map(Judge::describe))
        .toList();
  }

  private static Failure describe(RuleBreak first) {
    String name = Names.of(first.rule());
    return new Failure(
        Kind.HOST_RULE,
        name,
        "host rule %s: %s\n  first at %s%s: %s"
            .formatted(
                name,
                first.rule().summary(),
                Units.formatNanos(first.nanos()),
                first.drive() == 0 ? "" : " on drive " + first.drive(),
                first.detail()));
  }

  private static List<Failure> unmet(
      ScenarioHeader header, Outcome outcome, List<RuleBreak> broken) {
    return Stream.concat(
            header.warnings().stream()
                .filter(
                    pattern -> outcome.kernelWarnings().stream().noneMatch(pattern.asPredicate()))
                .map(
                    pattern -> "expected a kernel warning matching '" + pattern + "', actual none"),
            header.rules().stream()
                .filter(rule -> broken.stream().noneMatch(each -> each.rule() == rule))
                .map(rule -> "expected the host to break " + Names.of(rule) + ", but it did not"))
        .map(text -> new Failure(Kind.UNMET, text, text))
        .toList();
  }

  private static boolean isExpected(ScenarioHeader header, String warning) {
    return header.warnings().stream().anyMatch(pattern -> pattern.matcher(warning).find());
  }
}

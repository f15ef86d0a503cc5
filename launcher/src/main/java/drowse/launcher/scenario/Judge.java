package drowse.launcher.scenario;

import drowse.launcher.events.RuleBreak;
import drowse.launcher.scenario.Failure.Kind;
import drowse.launcher.vm.KernelReports;
import drowse.launcher.vm.Outcome;
import drowse.launcher.vm.Outcome.Ending;
import drowse.nvme.text.Names;
import drowse.nvme.text.Units;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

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
    Ending ending = outcome.ending();
    if (ending == Ending.BROKEN || ending == Ending.INTERRUPTED) {
      return Verdict.notTested(outcome.problem());
    }
    if (!outcome.booted()) {
      return ofFailedBoot(outcome);
    }
    ScenarioHeader header = scenario.header();
    String where = where(scenario, outcome.scriptLines());
    String skip = skipReason(outcome, where, lastLine);

    // A rule that was broken while the script ran is most often the cause of the rest.
    List<Failure> failures = new ArrayList<>();
    failures.addAll(ofRules(header, broken, each -> each.nanos() <= outcome.endNanos()));
    failures.addAll(ofScript(header, outcome, skip != null, where, lastLine));
    failures.addAll(ofKernel(header, outcome));
    failures.addAll(ofRules(header, broken, each -> each.nanos() > outcome.endNanos()));
    if (skip == null && failures.isEmpty()) {
      failures.addAll(unmet(header, outcome, broken));
    }

    String whyUntestable = outcome.testimony().whyUntestable();
    if (whyUntestable != null && failures.stream().noneMatch(Failure::isConclusive)) {
      return Verdict.notTested(whyUntestable);
    }
    if (!failures.isEmpty()) {
      return failed(header, failures);
    }
    return skip == null
        ? Verdict.PASSED
        : Verdict.skipped(skip.isBlank() ? "no reason given" : skip);
  }

  /** A driver that is built in probes during the boot, so a crash there is a result. */
  private static Verdict ofFailedBoot(Outcome outcome) {
    Optional<String> report =
        outcome.log().warnings().stream().filter(KernelReports::provesBug).findFirst();
    if (report.isPresent() && outcome.log().driverOnStack()) {
      return Verdict.failed(List.of(Failure.ofReport(report.get()).withDetail(outcome.problem())));
    }
    return Verdict.notTested(outcome.problem() + report.map(line -> ", after " + line).orElse(""));
  }

  private static @Nullable String skipReason(Outcome outcome, String where, String lastLine) {
    String given = outcome.testimony().skipReason();
    boolean byExitCode =
        outcome.ending() == Ending.EXITED
            && outcome.exitCode() == SKIP
            && !FAILS_WITH_4.matcher(where).find();
    return given == null && byExitCode ? lastLine : given;
  }

  /** What a known failure does not account for comes first. */
  private static Verdict failed(ScenarioHeader header, List<Failure> failures) {
    String known = header.knownFailure();
    return known != null && failures.stream().allMatch(header::excuses)
        ? Verdict.known(failures, known)
        : Verdict.failed(failures.stream().sorted(Comparator.comparing(header::excuses)).toList());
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

  /** The script's failed assertions, and a bad end. */
  private static List<Failure> ofScript(
      ScenarioHeader header, Outcome outcome, boolean skipped, String where, String lastLine) {
    List<Failure> failures = new ArrayList<>();
    outcome.testimony().failures().forEach(text -> failures.add(Failure.of(Kind.ASSERTION, text)));
    if (outcome.ending() == Ending.TIMED_OUT) {
      failures.add(Failure.of(Kind.TIMEOUT, outcome.problem() + where));
    } else if (outcome.ending() != Ending.EXITED) {
      if (outcome.ending() != Ending.GUEST_DIED || !isExpected(header, outcome.problem())) {
        failures.add(Failure.of(Kind.GUEST_DIED, outcome.problem() + where));
      }
    } else if (outcome.exitCode() != 0 && !skipped) {
      if (failures.isEmpty()) {
        String code = "exit code " + outcome.exitCode() + where;
        failures.add(
            new Failure(Kind.EXIT_CODE, code, code + (lastLine.isEmpty() ? "" : ": " + lastLine)));
      } else if (!where.isEmpty()) {
        failures.add(failures.removeLast().withDetail("the script ended" + where));
      }
    }
    return failures;
  }

  private static List<Failure> ofKernel(ScenarioHeader header, Outcome outcome) {
    List<Failure> failures = new ArrayList<>();
    outcome.log().warnings().stream()
        .filter(warning -> !isExpected(header, warning) && !warning.equals(outcome.problem()))
        .distinct()
        .limit(MOST_WARNINGS)
        .forEach(warning -> failures.add(Failure.ofReport(warning)));
    if (outcome.ending() == Ending.EXITED && !outcome.poweredOff() && !outcome.obstructed()) {
      failures.add(Failure.of(Kind.POWER_OFF_HANG, "the guest hung while powering off"));
    }
    return failures;
  }

  private static List<Failure> ofRules(
      ScenarioHeader header, List<RuleBreak> broken, Predicate<RuleBreak> when) {
    return broken.stream()
        .filter(when)
        .filter(each -> !each.rule().isKnown() && !header.rules().contains(each.rule()))
        .map(Judge::describe)
        .toList();
  }

  private static Failure describe(RuleBreak first) {
    String name = Names.of(first.rule());
    String time = Units.formatNanos(first.nanos());
    String drive = first.drive() == 0 ? "" : " on drive " + first.drive();
    return new Failure(Kind.HOST_RULE, name, "host rule " + name + ": " + first.rule().summary())
        .withDetail("first at " + time + drive + ": " + first.detail());
  }

  private static List<Failure> unmet(
      ScenarioHeader header, Outcome outcome, List<RuleBreak> broken) {
    return Stream.concat(
            header.warnings().stream()
                .filter(
                    pattern -> outcome.log().warnings().stream().noneMatch(pattern.asPredicate()))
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

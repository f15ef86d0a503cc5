package drowse.launcher.scenario;

import drowse.launcher.scenario.Verdict.Kind;
import drowse.launcher.vm.Outcome;
import drowse.launcher.vm.Outcome.Ending;
import drowse.nvme.events.HostRule;
import drowse.nvme.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Weighs what a boot showed against what the scenario's header expects. */
final class Judge {
  /** As in kselftest. */
  private static final int SKIP = 4;

  private static final int MOST_WARNINGS = 5;

  private Judge() {}

  /**
   * Gives the verdict.
   *
   * @param faulty whether the drive had a fault, and so may keep the guest from powering off
   * @param lastLine of the scenario's output, which tells why it exited
   */
  static Verdict of(
      ScenarioHeader header,
      Outcome outcome,
      Set<HostRule> broken,
      boolean faulty,
      String lastLine) {
    Ending ending = outcome.ending();
    if (!outcome.booted() || ending == Ending.BROKEN || ending == Ending.INTERRUPTED) {
      return Verdict.of(Kind.NOT_TESTED, "could not test: " + outcome.problem());
    }
    String skip = outcome.testimony().skipReason();
    if (skip == null && ending == Ending.EXITED && outcome.exitCode() == SKIP) {
      skip = lastLine;
    }
    List<String> reasons = new ArrayList<>(outcome.testimony().failures());
    if (ending != Ending.EXITED) {
      if (ending != Ending.GUEST_DIED || !isExpected(header, outcome.problem())) {
        reasons.add(outcome.problem());
      }
    } else if (outcome.exitCode() != 0 && skip == null && reasons.isEmpty()) {
      reasons.add("exit code " + outcome.exitCode() + (lastLine.isEmpty() ? "" : ": " + lastLine));
    }
    outcome.kernelWarnings().stream()
        .filter(warning -> !isExpected(header, warning) && !warning.equals(outcome.problem()))
        .distinct()
        .limit(MOST_WARNINGS)
        .forEach(warning -> reasons.add("kernel: " + warning));
    broken.stream()
        .sorted()
        .filter(rule -> !header.rules().contains(rule))
        .forEach(rule -> reasons.add("host rule " + Names.of(rule) + ": " + rule.summary()));
    if (ending == Ending.EXITED && !outcome.poweredOff() && !faulty) {
      reasons.add("the guest hung while powering off");
    }
    if (skip == null && reasons.isEmpty()) {
      reasons.addAll(unmet(header, outcome, broken));
    }
    if (!reasons.isEmpty()) {
      return new Verdict(Kind.FAILED, List.copyOf(reasons));
    }
    return skip == null
        ? new Verdict(Kind.PASSED, List.of())
        : Verdict.of(Kind.SKIPPED, skip.isBlank() ? "no reason given" : skip);
  }

  private static List<String> unmet(ScenarioHeader header, Outcome outcome, Set<HostRule> broken) {
    return Stream.concat(
            header.warnings().stream()
                .filter(
                    pattern -> outcome.kernelWarnings().stream().noneMatch(pattern.asPredicate()))
                .map(
                    pattern -> "expected a kernel warning matching '" + pattern + "', actual none"),
            header.rules().stream()
                .filter(rule -> !broken.contains(rule))
                .map(rule -> "expected the host to break " + Names.of(rule) + ", but it did not"))
        .toList();
  }

  private static boolean isExpected(ScenarioHeader header, String warning) {
    return header.warnings().stream().anyMatch(pattern -> pattern.matcher(warning).find());
  }
}

package drowse.launcher.explore;

import drowse.launcher.host.Shell;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One line of a scenario: an action alone, two at once, or the second inside a phase of the first.
 *
 * @param actions in the words of {@code drowse step}
 */
record Step(List<String> actions, @Nullable Phase phase) {
  static Step of(String... actions) {
    return new Step(List.of(actions), null);
  }

  boolean has(Action action) {
    return has(action::equals);
  }

  boolean has(Predicate<Action> wanted) {
    return actions.stream().map(Action::of).anyMatch(wanted);
  }

  Optional<Coverage.Pair> pair() {
    return Optional.ofNullable(phase)
        .map(held -> new Coverage.Pair(held, Action.of(actions.getLast())));
  }

  /** The steps that do only a part of this one. */
  List<Step> parts() {
    return actions.size() == 1 ? List.of() : actions.stream().map(Step::of).toList();
  }

  String line() {
    return "drowse step "
        + (phase == null ? "" : "--hold " + phase.fault(Action.of(actions.getLast())) + " ")
        + Shell.line(actions);
  }
}

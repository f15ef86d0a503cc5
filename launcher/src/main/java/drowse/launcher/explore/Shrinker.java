package drowse.launcher.explore;

import java.util.List;
import java.util.OptionalInt;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Stream;

/** Looks for the fewest and simplest steps that still fail. */
final class Shrinker {
  /** A seed repeats the steps and not the guest's timing, so one pass proves little. */
  private static final int FRUITLESS_ROUNDS = 2;

  private final Function<List<Step>, OptionalInt> failsAfter;
  private final BooleanSupplier hasTime;
  private List<Step> best;

  private Shrinker(
      List<Step> steps, Function<List<Step>, OptionalInt> failsAfter, BooleanSupplier hasTime) {
    best = steps;
    this.failsAfter = failsAfter;
    this.hasTime = hasTime;
  }

  /**
   * Returns steps that were seen to fail.
   *
   * @param steps of which the last one failed
   * @param failsAfter runs steps, and says how many had begun if they failed in the same way
   */
  static List<Step> shrink(
      List<Step> steps, Function<List<Step>, OptionalInt> failsAfter, BooleanSupplier hasTime) {
    Shrinker shrinker = new Shrinker(steps, failsAfter, hasTime);
    for (int fruitless = 0; fruitless < FRUITLESS_ROUNDS; ) {
      List<Step> before = shrinker.best;
      shrinker.dropSteps();
      shrinker.splitSteps();
      fruitless = shrinker.best.equals(before) ? fruitless + 1 : 0;
    }
    return shrinker.best;
  }

  /** All but the last at first, since that is most often enough; then ever shorter stretches. */
  private void dropSteps() {
    for (int stretch = best.size() - 1;
        stretch > 0;
        stretch = stretch == 1 ? 0 : Math.ceilDiv(stretch, 2)) {
      int from = 0;
      while (from < best.size() - 1) {
        if (!accept(replaced(from, Math.min(from + stretch, best.size() - 1), List.of()))) {
          from += stretch;
        }
      }
    }
  }

  private void splitSteps() {
    for (int at = 0; at < best.size(); at++) {
      for (Step part : best.get(at).parts()) {
        if (accept(replaced(at, at + 1, List.of(part)))) {
          break;
        }
      }
    }
  }

  private List<Step> replaced(int from, int to, List<Step> by) {
    return Stream.of(best.subList(0, from), by, best.subList(to, best.size()))
        .flatMap(List::stream)
        .toList();
  }

  private boolean accept(List<Step> candidate) {
    OptionalInt begun = hasTime.getAsBoolean() ? failsAfter.apply(candidate) : OptionalInt.empty();
    begun.ifPresent(count -> best = candidate.subList(0, count));
    return begun.isPresent();
  }
}

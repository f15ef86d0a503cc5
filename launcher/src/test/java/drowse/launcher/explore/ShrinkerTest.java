package drowse.launcher.explore;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.scenario.Failure;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ShrinkerTest {
  private static final Step CAUSE = Step.of("state 1");
  private static final Step RACE = new Step(List.of("rebind", "suspend deep"), Phase.ENABLE);

  private int runs;

  private static List<Step> among(int seed, Step first, Step last) {
    List<Step> steps = new ArrayList<>(Collections.nCopies(38, Step.of("read", "idle")));
    steps.add(new Random(seed).nextInt(steps.size()), first);
    steps.add(last);
    return steps;
  }

  /** A kernel that fails at the race, once it has been told the cause. */
  private OptionalInt failsAfter(List<Step> steps) {
    runs++;
    int cause =
        IntStream.range(0, steps.size())
            .filter(i -> steps.get(i).has(Action.STATE))
            .findFirst()
            .orElse(steps.size());
    return steps.indexOf(RACE) > cause
        ? OptionalInt.of(steps.indexOf(RACE) + 1)
        : OptionalInt.empty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5})
  void itKeepsOnlyWhatTheFailureNeeds(int seed) {
    assertThat(
            Shrinker.shrink(
                among(seed, Step.of("write", "state 1"), RACE), this::failsAfter, () -> true))
        .containsExactly(CAUSE, RACE);
    assertThat(runs).isLessThan(30);
  }

  @Test
  void itTriesAgainWhatPassedByChance() {
    Set<List<Step>> tried = new HashSet<>();
    assertThat(
            Shrinker.shrink(
                List.of(Step.of("idle"), CAUSE, RACE),
                steps -> tried.add(steps) ? OptionalInt.empty() : failsAfter(steps),
                () -> true))
        .containsExactly(CAUSE, RACE);
  }

  @Test
  void whenItsTimeIsOverItGivesStepsThatFailed() {
    List<Step> shrunk = Shrinker.shrink(among(1, CAUSE, RACE), this::failsAfter, () -> runs < 3);
    assertThat(runs).isEqualTo(3);
    assertThat(shrunk).hasSizeBetween(3, 39).containsSubsequence(CAUSE, RACE);
  }

  @Test
  void failuresThatDifferInDetailAreOneFinding() {
    Symptom dead =
        Symptom.of(
            List.of(new Failure(Failure.Kind.ASSERTION, "", "the drive is lost: it is dead")));
    Failure gone = new Failure(Failure.Kind.ASSERTION, "", "the drive is lost: it is gone");
    assertThat(Symptom.of(List.of(gone)).key()).isEqualTo(dead.key());
    assertThat(dead.name()).isEqualTo("explore-drive-is-lost");
    Failure rule = new Failure(Failure.Kind.HOST_RULE, "", "host rule queue-misuse: bad");
    Failure stop = new Failure(Failure.Kind.ASSERTION, "", "the host broke a rule: see the trace");
    assertThat(Symptom.of(List.of(gone, rule)).key()).isEqualTo(dead.key());
    assertThat(Symptom.of(List.of(stop, rule)).name()).isEqualTo("explore-host-rule-queue-misuse");
  }
}

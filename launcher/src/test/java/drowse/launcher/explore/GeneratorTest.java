package drowse.launcher.explore;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.scenario.Runner;
import drowse.launcher.scenario.Scenario;
import drowse.launcher.scenario.Suite;
import drowse.launcher.scenario.Trial;
import drowse.nvme.faults.Fault;
import drowse.nvme.text.Names;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class GeneratorTest {
  @TempDir Path folder;

  private static List<Generator.Plan> plans(Generator generator, int count) {
    return Stream.generate(() -> generator.next(40)).limit(count).toList();
  }

  @Test
  void aSeedRepeatsItsPlansAndAnotherDoesNot() {
    assertThat(plans(new Generator(7, null), 3))
        .isEqualTo(plans(new Generator(7, null), 3))
        .doesNotContainAnyElementsOf(plans(new Generator(8, null), 3));
  }

  @Test
  void everyPlanIsAScenarioWhoseHoldsFitItsMachine() throws IOException {
    Runner runner = new Runner(List.of(), folder, name -> name, _ -> {});
    for (Generator.Plan plan : plans(new Generator(1, null), 20)) {
      Files.writeString(folder.resolve(Machine.PROFILE), plan.machine().profile());
      String text = plan.machine().scenario(plan.steps(), "Seed 1 found \"timeout: 1s\"", "Twice.");
      Trial trial = runner.plan(Scenario.of("plan", "plan", folder, text));
      assertThat(trial.settings().timeout()).isGreaterThan(Duration.ofMinutes(2));
      assertThat(trial.drive().profile().pcie().noSoftReset())
          .isNotEqualTo(plan.machine().softReset());
      for (Step step : plan.steps()) {
        if (step.phase() != null) {
          Fault hold = Fault.parse(step.phase().fault(Action.of(step.actions().getLast())));
          if (!plan.machine().isLaptop()) {
            hold.checkFitsWithoutLink();
          }
        }
      }
    }
  }

  /** Unsteered, as many draws would leave out about one pair in seven. */
  @Test
  void steeringSoonAimsAtEveryPair() {
    assertThat(
            plans(new Generator(2, null), 25).stream()
                .flatMap(plan -> plan.steps().stream())
                .flatMap(step -> step.pair().stream()))
        .hasSameElementsAs(Coverage.ALL);
  }

  @Test
  void everyPlatformHasItsTurnBeforeOneComesAgain() {
    assertThat(plans(new Generator(5, null), Machine.PLATFORMS.size()))
        .extracting(plan -> plan.machine().platform())
        .containsExactlyInAnyOrderElementsOf(Machine.PLATFORMS);
  }

  @Test
  void noStepAsksForMoreThanLinuxPromises() {
    assertThat(plans(new Generator(3, "plain"), 30))
        .allMatch(plan -> plan.machine().platform().equals("plain"))
        .flatMap(Generator.Plan::steps)
        .filteredOn(step -> step.actions().size() == 2)
        .noneMatch(step -> Action.of(step.actions().getLast()).isFault())
        .noneMatch(step -> step.phase() == null && step.has(Action::isFault))
        .noneMatch(step -> step.actions().equals(List.of("write", "write")));
  }

  @ParameterizedTest
  @EnumSource
  void aKnownBugHasItsScenarioAndIsAvoidedOnceMet(KnownBug bug) {
    assertThat(
            Suite.unpack(folder)
                .select(List.of(Names.of(bug)))
                .getFirst()
                .read()
                .header()
                .knownFailure())
        .isNotBlank();
    Generator generator = new Generator(4, null);
    Predicate<Generator.Plan> invites =
        plan -> plan.steps().stream().anyMatch(step -> bug.isInvitedBy(step, plan.machine()));
    assertThat(plans(generator, 40)).anyMatch(invites);
    generator.avoid(bug);
    assertThat(plans(generator, 40)).noneMatch(invites);
  }

  @Test
  void aKnownSymptomAfterAnotherStepIsNew() {
    Machine machine = new Generator(1, null).next(1).machine();
    Symptom idle = new Symptom("the idle drive is not as before", "");
    assertThat(KnownBug.behind(idle, Step.of("reset flr", "latency-limit 0"), machine))
        .contains(KnownBug.APST_CHANGE_LATE_IN_RESET);
    assertThat(KnownBug.behind(idle, Step.of("reset flr"), machine)).isEmpty();
  }
}

package drowse.launcher.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import drowse.launcher.BadInputException;
import drowse.launcher.workload.Workload;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnswerTest {
  /** It reports no idle power, so 15 % of PS0's maximum is assumed. */
  private static final String GUESSED = "[ps0]\nmax-power = \"4 W\"\nactive-power = \"3 W\"\n";

  @TempDir Path folder;

  @Test
  void casesAreTheProductInTheOrderGiven() {
    List<Case> cases =
        Case.product(
            List.of("--cpus", "2"),
            List.of("", "--append 'a=1 b=\"2\"' --cpus 1"),
            List.of("x.y=1,2", "platform=plain,laptop"));
    assertThat(cases).hasSize(8);
    assertThat(cases.get(1).name()).isEqualTo("x.y=1 platform=laptop");
    assertThat(cases.get(1).drive().platform().isLaptop()).isTrue();
    assertThat(cases.get(1).guest().cpus()).isEqualTo(2);
    assertThat(cases.get(6).guest().cpus()).isEqualTo(1);
    assertThat(cases.get(6).guest().append().toString()).contains("a=1 b=\"2\"", "x.y=2");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--append \"a|x=1|a quote is not closed",
        "--cpus 0|x=1|case '--cpus 0 x=1': ",
        "--cpus 1|x=1,,2|--vary: ",
        "--trace t|x=1|records one boot"
      })
  void aBadCaseIsRefusedByName(String options, String vary, String message) {
    assertThatThrownBy(() -> Case.product(List.of(), List.of(options), List.of(vary)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aTradeOffLeavesBothUnbeatenAndTheLimitFindsTheDearOne() throws IOException {
    Answer answer = Replays.sweep(folder, "", 100, 25, 0);
    assertThat(answer.cases()).allMatch(answer::isUnbeaten);
    assertThat(answer.dearerThanFirstBy(0)).map(Case::number).containsExactly(3);
    assertThat(answer.dearerThanFirstBy(100)).isEmpty();
    assertThat(CompareText.render(answer))
        .contains("PS3 after 25 ms, PS4 after 2000 ms", "ranking survives", "A replay leaves out");
  }

  @ParameterizedTest
  @CsvSource({"290,false", "310,true", "1190,true", "1210,false"})
  void aRankingFallsIfAHalvedOrDoubledGuessCrossesAKnownFigure(int milliwatts, boolean falls)
      throws IOException {
    Path guessed = Files.writeString(folder.resolve("a.toml"), GUESSED);
    Path known =
        Files.writeString(
            folder.resolve("b.toml"), GUESSED + "idle-draw = \"" + milliwatts + " mW\"\n");
    Workload workload = Replays.periodic(folder, 2, 10_000_000);
    Answer answer =
        new Answer(
            "",
            false,
            Case.product(List.of(), List.of(), List.of("profile=" + guessed + "," + known)).stream()
                .map(one -> Replays.replay(one, 0, workload))
                .toList());

    assertThat(answer.first().medians(Run::guesses)).containsOnlyKeys("ps0.idle-draw");
    assertThat(answer.cases().get(1).median(Run::assumedMicrojoules)).isZero();
    assertThat(answer.upset().map(Answer.Upset::key))
        .isEqualTo(Optional.of("ps0.idle-draw").filter(_ -> falls));
  }

  @Test
  void aLiveDifferenceCountsOnlyBeyondTheNoise() throws IOException {
    List<Case> cases = Case.product(List.of(), List.of("", "", ""), List.of());
    Answer answer =
        new Answer(
            "",
            true,
            List.of(
                live(cases.get(0), 63, 79, 70),
                live(cases.get(1), 66, 85, 77),
                live(cases.get(2), 140, 150, 146)));

    assertThat(answer.cases()).map(answer::isWithinNoise).containsExactly(false, true, false);
    assertThat(answer.cases().get(1).changeFrom(answer.first())).isCloseTo(0.1, within(0.001));
    assertThat(answer.dearerThanFirstBy(0.05)).map(Case::number).containsExactly(3);
  }

  private Measured live(Case one, int... seconds) throws IOException {
    List<Run> runs = new ArrayList<>();
    for (int each : seconds) {
      runs.addAll(Replays.replay(one, 0, Replays.periodic(folder, each, 1_000_000)).runs());
    }
    return new Measured(one, runs);
  }
}

package drowse.launcher.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.scenario.Verdict.Kind;
import drowse.launcher.vm.Outcome;
import drowse.launcher.vm.Outcome.Ending;
import drowse.launcher.vm.Outcome.Testimony;
import drowse.nvme.events.HostRule;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JudgeTest {
  private String header = "";
  private Ending ending = Ending.EXITED;
  private int exitCode;
  private String problem = "";
  private boolean booted = true;
  private boolean poweredOff = true;
  private boolean faulty;
  private List<String> failures = List.of();
  private List<String> warnings = List.of();
  private Set<HostRule> broken = Set.of();

  @ParameterizedTest
  @CsvSource({"0, PASSED, ''", "4, SKIPPED, last line", "3, FAILED, 'exit code 3: last line'"})
  void theExitCodeDecidesWhenNothingElseIsWrong(int code, Kind kind, String headline) {
    exitCode = code;
    assertVerdict(kind, headline);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 4})
  void neitherAPassNorASkipHidesAFailedAssertion(int code) {
    exitCode = code;
    failures = List.of("expected 4, actual 3");
    assertVerdict(Kind.FAILED, "expected 4, actual 3");
  }

  @Test
  void aWarningFailsUnlessExpectedAndAnExpectedOneMustCome() {
    warnings = List.of("WARNING: at nvme_reset");
    assertVerdict(Kind.FAILED, "kernel: WARNING: at nvme_reset");
    header = "# expect-warning: nvme_re";
    assertVerdict(Kind.PASSED, "");
    warnings = List.of();
    assertVerdict(Kind.FAILED, "expected a kernel warning matching 'nvme_re', actual none");
  }

  @Test
  void aBrokenRuleFailsUnlessExpectedAndAnExpectedOneMustBreak() {
    broken = Set.of(HostRule.QUEUE_MISUSE);
    assertVerdict(Kind.FAILED, "host rule queue-misuse: " + HostRule.QUEUE_MISUSE.summary());
    header = "# expect-rule: queue-misuse";
    assertVerdict(Kind.PASSED, "");
    broken = Set.of();
    assertVerdict(Kind.FAILED, "expected the host to break queue-misuse, but it did not");
  }

  @Test
  void aPanicFailsUnlessExpectedAndBeforeTheBootIsNoTest() {
    ending = Ending.GUEST_DIED;
    problem = "Kernel panic - not syncing";
    warnings = List.of(problem);
    assertVerdict(Kind.FAILED, problem);
    header = "# expect-warning: panic";
    assertVerdict(Kind.PASSED, "");
    booted = false;
    assertVerdict(Kind.NOT_TESTED, "could not test: " + problem);
  }

  @ParameterizedTest
  @CsvSource({"TIMED_OUT, FAILED, why", "BROKEN, NOT_TESTED, 'could not test: why'"})
  void noHeaderExcusesAHangOrADeadQemu(Ending how, Kind kind, String headline) {
    header = "# expect-warning: .*";
    ending = how;
    problem = "why";
    assertVerdict(kind, headline);
  }

  @Test
  void onlyAFaultExcusesAHangAtPowerOff() {
    poweredOff = false;
    assertVerdict(Kind.FAILED, "the guest hung while powering off");
    faulty = true;
    assertVerdict(Kind.PASSED, "");
  }

  private void assertVerdict(Kind kind, String headline) {
    Testimony testimony = new Testimony(failures, null, false);
    Outcome outcome =
        new Outcome(ending, exitCode, problem, booted, poweredOff, testimony, warnings, List.of());
    Verdict verdict =
        Judge.of(ScenarioHeader.parse(header, "s.sh"), outcome, broken, faulty, "last line");
    assertThat(verdict.headline()).isEqualTo(headline);
    assertThat(verdict.kind()).isEqualTo(kind);
  }
}

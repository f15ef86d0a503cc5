package drowse.launcher.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.events.RuleBreak;
import drowse.launcher.scenario.Verdict.Kind;
import drowse.launcher.vm.Outcome;
import drowse.launcher.vm.Outcome.Ending;
import drowse.launcher.vm.Outcome.Testimony;
import drowse.nvme.events.HostRule;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JudgeTest {
  private static final RuleBreak MISUSE =
      new RuleBreak(HostRule.QUEUE_MISUSE, 0, 2_000_000_000L, "no queue 3");

  private String header = "";
  private Ending ending = Ending.EXITED;
  private int exitCode;
  private String problem = "";
  private boolean booted = true;
  private boolean poweredOff = true;
  private boolean obstructed;
  private List<String> failures = List.of();
  private List<String> warnings = List.of();
  private List<RuleBreak> broken = List.of();
  private boolean ranOutOfMemory;
  private boolean driverOnStack;
  private Duration stall = Duration.ZERO;
  private long endNanos = Long.MAX_VALUE;
  private String whyUntestable;
  private String script = "  sleep 100";
  private List<Integer> lines = List.of();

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
  void theHeadlineOfAnExpectationSaysWhatWasFound() {
    failures = List.of("expected events 'a', then 'b'\n  actual: no 'b' after 'a'\n  APST is off");
    assertVerdict(Kind.FAILED, "found no 'b' after 'a'; expected events 'a', then 'b'");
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
    broken = List.of(MISUSE);
    assertVerdict(Kind.FAILED, "host rule queue-misuse: " + HostRule.QUEUE_MISUSE.summary());
    header = "# expect-rule: queue-misuse";
    assertVerdict(Kind.PASSED, "");
    broken = List.of();
    assertVerdict(Kind.FAILED, "expected the host to break queue-misuse, but it did not");
  }

  @Test
  void brokenRulesComeInTheirOrderWithTheirTimeDriveAndDetail() {
    broken =
        List.of(MISUSE, new RuleBreak(HostRule.D3HOT_WITH_COMMANDS, 1, 3_000_000_000L, "2 left"));
    assertThat(verdict().reasons())
        .satisfiesExactly(
            reason -> assertThat(reason).endsWith("\n  first at 2 s: no queue 3"),
            reason -> assertThat(reason).endsWith("\n  first at 3 s on drive 1: 2 left"));
  }

  @Test
  void aRuleLeadsOnlyIfItWasBrokenBeforeTheScriptEnded() {
    failures = List.of("the drive is lost");
    broken = List.of(MISUSE);
    assertThat(verdict().headline()).startsWith("host rule queue-misuse");
    endNanos = MISUSE.nanos() - 1;
    assertThat(verdict().reasons()).hasSize(2).startsWith("the drive is lost");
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
  void onlyAFaultInTheWayExcusesAHangAtPowerOff() {
    poweredOff = false;
    assertVerdict(Kind.FAILED, "the guest hung while powering off");
    obstructed = true;
    assertVerdict(Kind.PASSED, "");
  }

  @Test
  void anExitCodeAndAHangNameTheScriptsLine() {
    lines = List.of(2);
    exitCode = 1;
    assertVerdict(Kind.FAILED, "exit code 1 at line 2 (sleep 100): last line");
    ending = Ending.TIMED_OUT;
    problem = "timed out";
    assertVerdict(Kind.FAILED, "timed out at line 2 (sleep 100)");
  }

  @Test
  void aKnownFailureExcusesAFailureButNotADeadQemu() {
    header = "# known-failure: bug #7";
    assertVerdict(Kind.PASSED, "");
    exitCode = 1;
    assertVerdict(Kind.KNOWN_FAILURE, "bug #7");
    ending = Ending.BROKEN;
    problem = "why";
    assertVerdict(Kind.NOT_TESTED, "could not test: why");
  }

  @Test
  void aKnownFailureWithSymptomsExcusesNothingElseAndTheNewsComesFirst() {
    header = "# known-failure: bug #7\n# known-symptom: ^the limit\n# known-symptom: queue-misuse";
    failures = List.of("the limit is lost");
    broken = List.of(MISUSE);
    assertVerdict(Kind.KNOWN_FAILURE, "bug #7");
    warnings = List.of("WARNING: at nvme_reset");
    assertVerdict(Kind.FAILED, "kernel: WARNING: at nvme_reset");
  }

  @Test
  void onlyAFailureIsOpenToDoubtAndTheDoubtKeepsItsReason() {
    assertThat(verdict().isOpenToDoubt()).isFalse();
    exitCode = 137;
    assertThat(verdict().isOpenToDoubt()).isTrue();
    Verdict doubted = verdict().doubted(new Doubt("it rained", true));
    assertThat(doubted.kind()).isEqualTo(Kind.NOT_TESTED);
    assertThat(doubted.headline())
        .isEqualTo("could not test: it rained, which may be why: exit code 137: last line");
  }

  @Test
  void onlyAStallIsWorthAnotherBootAndOnlyIfNothingElseIsInTheWay() {
    stall = Duration.ofSeconds(2);
    assertThat(Doubt.about(outcome(), List.of(), "")).isEmpty();
    stall = Duration.ofSeconds(5);
    assertThat(Doubt.about(outcome(), List.of(), ""))
        .contains(new Doubt("the host held the guest up for 5 s", true));
    assertThat(Doubt.about(outcome(), List.of("CONFIG_AIO", "CONFIG_DMI"), ""))
        .contains(new Doubt("the kernel lacks CONFIG_AIO and CONFIG_DMI", false));
    ranOutOfMemory = true;
    assertThat(Doubt.about(outcome(), List.of(), ""))
        .contains(new Doubt("the guest ran out of --memory", false));
  }

  @ParameterizedTest
  @CsvSource({
    "'/drowse/s.sh: line 7: mkfs.ext4: not found', the guest has no program 'mkfs.ext4'",
    "'/drowse/s.sh: line 7: /mnt/synced: not found',",
    "'namespace: not found',"
  })
  void aMissingProgramIsADoubtButAVanishedFileIsNot(String line, String obstacle) {
    assertThat(Doubt.about(outcome(), List.of(), "first\n" + line + "\nlast").map(Doubt::obstacle))
        .isEqualTo(Optional.ofNullable(obstacle));
  }

  @Test
  void aCrashDuringTheBootFailsOnlyIfItIsTheDrivers() {
    booted = false;
    ending = Ending.TIMED_OUT;
    problem = "timed out";
    warnings = List.of("BUG: kernel NULL pointer dereference");
    assertVerdict(Kind.NOT_TESTED, "could not test: timed out, after " + warnings.getFirst());
    driverOnStack = true;
    assertVerdict(Kind.FAILED, "kernel: " + warnings.getFirst());
    warnings = List.of("watchdog: BUG: soft lockup - CPU#0 stuck for 22s!");
    assertVerdict(Kind.NOT_TESTED, "could not test: timed out");
  }

  @Test
  void aFailedAssertionNamesTheLinesAtWhichTheScriptEnded() {
    script = "f() {\n  drowse expect apst is on\n}\nf";
    lines = List.of(5, 3);
    failures = List.of("expected apst is on");
    assertThat(verdict().reasons()).containsExactly("expected apst is on");
    exitCode = 1;
    assertThat(verdict().reasons())
        .containsExactly(
            "expected apst is on\n  the script ended at line 5 (f), then in a function at line 3 (drowse expect apst is on)");
  }

  @ParameterizedTest
  @CsvSource({
    "e2fsck -fn /dev/nvme0n1, FAILED",
    "out=$(smartctl -a /dev/nvme0), FAILED",
    "command -v e2fsck || exit 4, SKIPPED",
    "./selftest.sh, SKIPPED"
  })
  void aToolsErrorCodeOf4IsNoSkip(String command, Kind kind) {
    script = command;
    lines = List.of(2);
    exitCode = 4;
    assertThat(verdict().kind()).isEqualTo(kind);
  }

  @ParameterizedTest
  @CsvSource({
    "'BUG: kernel NULL pointer dereference', FAILED",
    "'WARNING: CPU: 0 PID: 1 at pci.c:1', FAILED",
    "'watchdog: BUG: soft lockup - CPU#0 stuck for 22s!', NOT_TESTED",
    "'rcu: INFO: rcu_preempt detected stalls on CPUs/tasks:', NOT_TESTED",
    "'Kernel panic - not syncing: System is deadlocked on memory', NOT_TESTED"
  })
  void noTroubleExcusesAReportOfABug(String report, Kind kind) {
    warnings = List.of(report);
    assertThat(verdict().isOpenToDoubt()).isEqualTo(kind == Kind.NOT_TESTED);
    whyUntestable = "the kernel lacks CONFIG_SUSPEND";
    assertThat(verdict().kind()).isEqualTo(kind);
  }

  @Test
  void whatTheHelperCouldNotDoIsNoPassThoughTheScriptIgnoresIt() {
    whyUntestable = "the kernel lacks CONFIG_SUSPEND";
    assertVerdict(Kind.NOT_TESTED, "could not test: " + whyUntestable);
  }

  @Test
  void oneCauseHasOneKeyWhateverItsNumbers() {
    assertThat(
            Stream.of(
                    "WARNING: PID: 12 at nvme_reset+0x1a/0x90",
                    "WARNING: PID: 345 at nvme_reset+0x2b/0x90",
                    "WARNING: PID: 12 at nvme_probe+0x1a/0x90")
                .map(text -> Failure.of(Failure.Kind.KERNEL_REPORT, text).key())
                .distinct())
        .hasSize(2);
  }

  private void assertVerdict(Kind kind, String headline) {
    assertThat(verdict().headline()).isEqualTo(headline);
    assertThat(verdict().kind()).isEqualTo(kind);
  }

  private Verdict verdict() {
    Scenario scenario = Scenario.of("s", "s.sh", Path.of("/"), header + "\n" + script);
    return Judge.of(scenario, outcome(), broken, "last line");
  }

  private Outcome outcome() {
    return new Outcome(
        ending,
        exitCode,
        problem,
        booted,
        poweredOff,
        obstructed,
        new Testimony(failures, null, whyUntestable, Set.of()),
        new Outcome.Log(warnings, List.of(), ranOutOfMemory, driverOnStack),
        lines,
        endNanos,
        stall);
  }
}

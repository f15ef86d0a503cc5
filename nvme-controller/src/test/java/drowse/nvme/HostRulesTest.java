package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.HostRule;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Each rule, just kept and just broken. {@link QueuesTest} and {@link DoorbellsTest} have the bad
 * queue commands and doorbell values.
 */
class HostRulesTest extends DriveFixture {
  @Test
  void powerMayGoAfterAShutdownOrBeforeTheControllerEverRan() {
    host.shutDown();
    bus.writeRegister(NvmeHost.CC, 0);
    bus.drive.powerOff("test");
    bus.drive.powerOn("test");
    bus.drive.powerOff("test");
    assertThat(rulesBroken()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {NvmeHost.ENABLED, 0, NvmeHost.ENABLED | 1 << 14})
  void powerMayNotGoFromAControllerThatRunsWasOnlyDisabledOrIsShuttingDown(int configuration) {
    bus.writeRegister(NvmeHost.CC, configuration);
    passMillis(49);
    bus.drive.powerOff("S3");
    assertBroken(HostRule.POWER_LOSS_WITHOUT_SHUTDOWN, "(S3)");
  }

  @Test
  void d3hotMayFollowCompletedCommandsAndWaitingEventRequests() {
    requestEvent();
    readOneBlock();
    setDeviceState(3);
    assertThat(rulesBroken()).isEmpty();
  }

  @Test
  void d3hotMayFollowAShutdownThatLeftCommandsBehind() {
    host.shutDown();
    submitRead();
    setDeviceState(3);
    assertThat(rulesBroken()).isEmpty();
  }

  @Test
  void d3hotMayNotFollowCommandsFetchedOrNot() {
    host.admin.submit(Request.setFeature(0x02, 4));
    submitRead();
    passMicros(1);
    submitRead();
    setDeviceState(3);
    assertBroken(HostRule.D3HOT_WITH_COMMANDS, "outstanding: 3");
  }

  @ParameterizedTest
  @ValueSource(strings = {"config read", "config write", "BAR read", "BAR write"})
  void anAccessMustWaitAfterD3hotAndIsReportedOnce(String kind) {
    Runnable access =
        switch (kind) {
          case "config read" -> () -> bus.readConfig(0x3c, 1);
          case "config write" -> () -> bus.writeConfig(0x3c, 1, 9);
          case "BAR read" -> this::csts;
          default -> this::submitRead;
        };
    passThroughD3hot();
    passMicros(9_000);
    access.run();
    passMillis(1);
    assertThat(rulesBroken()).isEmpty();

    passThroughD3hot();
    passMicros(8_999);
    access.run();
    access.run();
    assertBroken(HostRule.EARLY_ACCESS_AFTER_D3HOT, "after 8999 us");
  }

  @Test
  void pmcsrMayBeReadBackAtOnceAndD0ToD0NeedsNoWait() {
    int powerControl = host.capability(0x01) + 4;
    setDeviceState(0);
    csts();
    passThroughD3hot();
    bus.readConfig(powerControl, 2);
    assertThat(rulesBroken()).isEmpty();
  }

  @Test
  void anApstTableMayChainAndNameAnythingWithoutAnIdleTime() {
    host.setApst(1 << 8 | 3 << 3, 1 << 8 | 4 << 3, 1 << 3, 1 << 8 | 4 << 3, 0, 31 << 3).ok();
    assertThat(rulesBroken()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "0, 2, 2, which is operational",
    "0, 5, 2, the last state is PS4",
    "5, 4, 2, the last state is PS4",
    "4, 3, 0, which is no deeper",
    "3, 3, 0, which is no deeper"
  })
  void aBadApstEntryIsReportedAndNeverActedOn(int from, int to, int status, String detail) {
    int state = Math.min(from, 4);
    set(0x02, state);
    int[] table = new int[from + 1];
    table[from] = 1 << 8 | to << 3;
    assertThat(host.setApst(table).status()).isEqualTo(status);
    passSeconds(1);
    assertThat(status().powerState()).isEqualTo(state);
    assertBroken(HostRule.INVALID_APST_TABLE, detail);
  }

  @Test
  void anApstTableIsJudgedByTheNumbersThatAPowerLimitLeaves() {
    limit(0x2_0000 | 400).ok();
    host.setApst(1 << 8 | 2 << 3).ok();
    assertThat(host.setApst(1 << 8 | 4 << 3).status()).isEqualTo(INVALID_FIELD);
    assertBroken(HostRule.INVALID_APST_TABLE, "the last state is PS3");
  }

  @ParameterizedTest
  @CsvSource({"0x24, AQA", "0x28, ASQ", "0x34, ACQ"})
  void theAdminQueueRegistersMayNotChangeWhileEnabled(int offset, String name) {
    bus.writeRegister(offset, 0x1000);
    assertBroken(HostRule.QUEUE_MISUSE, name);
    host.identifyController();
  }

  @ParameterizedTest
  @CsvSource({
    "0x14, 0x460011, CAP does not offer",
    "0x14, 0x460081, CAP does not offer",
    "0x14, 0x460801, CAP does not offer",
    "0x24, 0x1f0000, admin queue of one entry",
    "0x24, 0x00001f, admin queue of one entry"
  })
  void anImpossibleEnableIsFatalUntilAReset(int offset, int value, String detail) {
    bus.writeRegister(NvmeHost.CC, 0);
    bus.writeRegister(offset, value);
    bus.writeRegister(NvmeHost.CC, NvmeHost.ENABLED);
    passSeconds(1);
    assertThat(csts()).isEqualTo(0b10);
    restart();
    readOneBlock();
    assertBroken(HostRule.QUEUE_MISUSE, detail);
  }

  @Test
  void aQueueOutsideMemoryIsFatalUntilAReset() {
    host.admin.run(new Request(0x01).dword(10, 7 << 16 | 2).dword(11, 1 << 16 | 1)).ok();
    bus.writeRegister(0x1010, 1);
    passSeconds(1);
    assertThat(csts()).isEqualTo(0b11);
    restart();
    readOneBlock();
    assertBroken(HostRule.QUEUE_MISUSE, "outside the host's memory");
  }

  @Test
  void aDoorbellRungWhileDisabledIsForgotten() {
    bus.writeRegister(NvmeHost.CC, 0);
    submitRead();
    passSeconds(1);
    restart();
    readOneBlock();
    assertThat(rulesBroken()).isEmpty();
  }

  @Test
  void aHostIsExcusedFromAStoppingFaultUntilItEnablesAHealthyController() {
    fault("do=hang,until=flr");
    host.start();
    bus.writeRegister(0x24, 0);
    functionLevelReset();
    bus.drive.powerOff("test");
    assertThat(rulesBroken()).isEmpty();

    powerCycle();
    bus.drive.powerOff("again");
    assertBroken(HostRule.POWER_LOSS_WITHOUT_SHUTDOWN, "(again)");
  }

  @ParameterizedTest
  @CsvSource({"hang, true", "registers-dead, false", "drop-off, false"})
  void onlyAPassingHangIsForgottenOnceTheDriveWorksAgain(String effect, boolean judged) {
    fault("do=" + effect + ",until=1ms");
    passMillis(2);
    assertThat(bus.drive.obstructsHost()).isTrue();
    readOneBlock();
    assertThat(bus.drive.obstructsHost()).isNotEqualTo(judged);
    bus.drive.powerOff("test");
    assertThat(rulesBroken()).hasSize(judged ? 1 : 0);
  }

  @ParameterizedTest
  @CsvSource({
    "do=slow:10x, true",
    "do=interrupts-lost, true",
    "do=hold-wake, true",
    "'do=slow:10x,until=1ms', false",
    "'on=shutdown,do=hang', false",
    "do=extra-draw:1W, false"
  })
  void onlyAFaultThatIsInTheWayNowObstructsTheHost(String spec, boolean obstructs) {
    fault(spec);
    passMillis(2);
    assertThat(bus.drive.obstructsHost()).isEqualTo(obstructs);
  }

  @Test
  void aFaultThatLeavesTheDriveWorkingExcusesNothing() {
    fault("do=slow:10x");
    bus.drive.powerOff("test");
    assertBroken(HostRule.POWER_LOSS_WITHOUT_SHUTDOWN, "(test)");
  }

  private void passThroughD3hot() {
    int powerControl = host.capability(0x01) + 4;
    bus.writeConfig(powerControl, 2, 3);
    passMillis(10);
    bus.writeConfig(powerControl, 2, 0);
  }

  private void assertBroken(HostRule rule, String detail) {
    assertThat(rulesBroken()).containsExactly(rule);
    assertThat(bus.eventsOf(DriveEvent.RuleBroken.class).getFirst().detail()).contains(detail);
    assertThat(status().rulesBroken()).isEqualTo(Map.of(rule, 1L));
  }
}

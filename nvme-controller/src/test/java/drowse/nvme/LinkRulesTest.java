package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.HostRule;
import drowse.pcie.bridge.LinkRule;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each rule of the link, beside the order that keeps it. */
class LinkRulesTest extends LaptopFixture {
  @Test
  void theRightOrderBreaksNothing() {
    turnAllOff();
    writePort(PORT_CONTROL_2, 2, 0x400);
    bus.writeConfig(CONTROL_2, 2, 0x400);
    writePort(PORT_SUBSTATES + 4, 4, 0x29);
    writePort(PORT_SUBSTATES, 1, 0xf);
    bus.writeConfig(SUBSTATES, 1, 0xf);
    writePort(PORT_LINK_CONTROL, 2, 2);
    bus.writeConfig(LINK_CONTROL, 2, 2);
    setDeviceState(3);
    writePort(PORT_POWER, 2, 3);
    assertThat(rulesBroken()).isEmpty();
  }

  @Test
  void l1AndItsSubstatesGoOffInTheDriveFirst() {
    writePort(PORT_LINK_CONTROL, 2, 0);
    writePort(PORT_SUBSTATES, 1, 0);
    assertThat(rulesBroken())
        .containsExactly(HostRule.L1_ORDER, HostRule.L1_SUBSTATE_ORDER)
        .allMatch(HostRule::isKnown);
  }

  @Test
  void andAllGoesOnInThePortFirst() {
    turnAllOff();
    bus.writeConfig(CONTROL_2, 2, 0x400);
    bus.writeConfig(SUBSTATES, 1, 8);
    bus.writeConfig(LINK_CONTROL, 2, 2);
    assertThat(rulesBroken())
        .containsExactly(HostRule.LTR_ORDER, HostRule.L1_SUBSTATE_ORDER, HostRule.L1_ORDER);
  }

  @ParameterizedTest
  @ValueSource(strings = {"while L1 was on", "not in D0", "threshold"})
  void substatesAreSetUpOnAQuietLink(String detail) {
    if (detail.equals("threshold")) {
      writePort(PORT_SUBSTATES + 4, 4, 0x29);
    } else {
      turnAllOff();
      if (detail.contains("D0")) {
        setDeviceState(3);
      } else {
        writePort(PORT_LINK_CONTROL, 2, 2);
      }
      writePort(PORT_SUBSTATES, 1, 0xf);
    }
    assertThat(rulesBroken()).containsExactly(HostRule.L1_SUBSTATE_SETUP);
    assertThat(bus.eventsOf(DriveEvent.RuleBroken.class).getFirst().detail()).contains(detail);
  }

  @ParameterizedTest
  @CsvSource({"5,true", "100,true", "120,false"})
  void theHostWaitsForTheLinkAndThen100Milliseconds(int millis, boolean early) {
    writePort(BRIDGE_CONTROL, 2, 0x40);
    writePort(BRIDGE_CONTROL, 2, 0);
    passMillis(millis);
    bus.readConfig(0, 4);
    bus.readConfig(0, 4);
    assertThat(rulesBroken())
        .isEqualTo(early ? List.of(HostRule.EARLY_ACCESS_AFTER_LINK_DOWN) : List.of());
  }

  @ParameterizedTest
  @CsvSource({"2, true, 60, false", "2, true, 40, true", "2, false, 60, true", "1, true, 60, true"})
  void aHostThatPollsUntilTheLinkIsUpIsTimedFromItsLastPollInVain(
      int vainPolls, boolean seesItUp, int thenWaits, boolean early) {
    writePort(BRIDGE_CONTROL, 2, 0x40);
    writePort(BRIDGE_CONTROL, 2, 0);
    for (int i = 0; i < vainPolls; i++) {
      passMillis(2);
      readPort(PORT_LINK_CONTROL + 2, 2);
    }
    passMillis(40);
    if (seesItUp) {
      readPort(PORT_LINK_CONTROL + 2, 2);
    }
    passMillis(thenWaits);
    bus.readConfig(0, 4);
    assertThat(rulesBroken())
        .isEqualTo(early ? List.of(HostRule.EARLY_ACCESS_AFTER_LINK_DOWN) : List.of());
  }

  @Test
  void butNeedNotWaitForEver() {
    fault("do=link-late:5s");
    writePort(BRIDGE_CONTROL, 2, 0x40);
    writePort(BRIDGE_CONTROL, 2, 0);
    passSeconds(1);
    assertThat(bus.readConfig(0, 4)).isEqualTo(-1);
    assertThat(rulesBroken()).isEmpty();
  }

  @Test
  void aPortMustNotSleepAboveADriveInUseAndThenPassesNothingOn() {
    writePort(PORT_POWER, 2, 3);
    assertThat(rulesBroken()).containsExactly(HostRule.PORT_ASLEEP_ABOVE_DEVICE);
    assertThat(csts()).isEqualTo(-1);
    assertThat(bus.readConfig(0, 4)).isEqualTo(-1);
  }

  @Test
  void d3coldNeedsAShutdown() {
    setRail(false);
    assertThat(rulesBroken()).containsExactly(HostRule.POWER_LOSS_WITHOUT_SHUTDOWN);
  }

  @Test
  void everyRuleOfTheLinkIsAHostRule() {
    assertThat(Stream.of(HostRule.values()).map(Enum::name))
        .containsAll(Stream.of(LinkRule.values()).map(Enum::name).toList());
  }

  private void turnAllOff() {
    bus.writeConfig(LINK_CONTROL, 2, 0);
    writePort(PORT_LINK_CONTROL, 2, 0);
    bus.writeConfig(SUBSTATES, 1, 0);
    writePort(PORT_SUBSTATES, 1, 0);
    bus.writeConfig(CONTROL_2, 2, 0);
    writePort(PORT_CONTROL_2, 2, 0);
  }
}

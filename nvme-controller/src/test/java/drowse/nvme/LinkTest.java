package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.nvme.events.DriveEvent;
import drowse.pcie.DeviceState;
import drowse.pcie.LinkState;
import drowse.pcie.bridge.Carrier;
import drowse.pcie.bridge.Firmware;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which state the link reaches, what that saves, and what it costs to leave. */
class LinkTest extends LaptopFixture {
  @ParameterizedTest
  @CsvSource({"L0,400000,0", "L1,50000,64000", "L1_1,20000,64000", "L1_2,5000,148000"})
  void theFirmwaresSettingDecidesTheDrawAndTheWake(
      LinkState deepest, long microwatts, long exitNanos) {
    useFirmware(new Firmware(deepest, false));
    set(0x02, 4);
    assertThat(idleState()).isEqualTo(deepest);
    assertThat(status().microwatts()).isEqualTo(microwatts);
    assertThat(microsTaken(() -> host.getFeature(0x02))).isEqualTo(exitNanos / 1000);
    passSeconds(1);
    csts();
    assertThat(bus.root.stallNanos()).isEqualTo(exitNanos);
  }

  @Test
  void aRunningClockDrawsMoreAndWakesSooner() {
    useFirmware(new Firmware(LinkState.L1, false));
    set(0x02, 4);
    bus.writeConfig(LINK_CONTROL, 2, 0x42);
    assertThat(idleState()).isEqualTo(LinkState.L1);
    assertThat(status().microwatts()).isEqualTo(80_000);
    assertThat(microsTaken(() -> host.getFeature(0x02))).isEqualTo(32);
  }

  @Test
  void l12NeedsTheReportedToleranceToReachTheThreshold() {
    assertThat(idleState()).as("a working drive").isEqualTo(LinkState.L1_1);
    host.setApst(100 << 8 | 3 << 3).ok();
    assertThat(idleState()).as("a sleeping one").isEqualTo(LinkState.L1_2);
    bus.writeConfig(LTR_MAXIMA, 4, 0);
    assertThat(idleState()).as("capped by the host").isEqualTo(LinkState.L1_1);
    bus.writeConfig(CONTROL_2, 2, 0);
    assertThat(idleState()).as("with no report").isEqualTo(LinkState.L1_2);
  }

  @Test
  void bothEndsMustAgreeAndD3hotNeedsNoAspm() {
    set(0x02, 4);
    passSeconds(1);
    writePort(PORT_SUBSTATES, 1, 0xb);
    assertThat(idleState()).isEqualTo(LinkState.L1_1);
    writePort(PORT_LINK_CONTROL, 2, 0x40);
    assertThat(idleState()).isEqualTo(LinkState.L0);
    setDeviceState(3);
    assertThat(idleState()).isEqualTo(LinkState.L1_2);
  }

  @Test
  void theLinkSleepsOnlyAfterItsIdleTimeAndNotUnderACommand() {
    set(0x02, 4);
    passSeconds(1);
    int read = submitRead();
    passMillis(11);
    assertThat(status().linkState()).isEqualTo(LinkState.L0);
    io.await(read);
    passMicros(4_999);
    assertThat(status().linkState()).isEqualTo(LinkState.L0);
    passMicros(1);
    assertThat(status().linkState()).isEqualTo(LinkState.L1_1);
  }

  @Test
  void theLinksAccountsAddUpToTheTotals() {
    host.setApst(100 << 8 | 3 << 3).ok();
    passSeconds(3);
    host.shutDown();
    setRail(false);
    passSeconds(2);
    DriveStatus status = status();
    assertThat(status.linkAccounts().stream().mapToLong(DriveStatus.Account::nanos).sum())
        .isEqualTo(status.nanos());
    assertThat(status.linkAccounts().stream().mapToLong(DriveStatus.Account::microjoules).sum())
        .isEqualTo(status.microjoules());
    assertThat(status.accounts().getLast())
        .isEqualTo(new DriveStatus.Account("D3cold", 2_000_000_000L, 1, 0));
  }

  @ParameterizedTest
  @CsvSource({"0x3e,0x40", "0x50,0x52"})
  void aBusResetOrALinkDisableResetsTheDriveAndTurnsLtrOff(int register, int value) {
    writePort(register, 2, value);
    assertThat(isLinkActive()).isFalse();
    assertThat(bus.readConfig(0, 4)).isEqualTo(-1);
    assertThat(bus.eventsOf(DriveEvent.Reset.class).getLast().kind())
        .isEqualTo(DriveEvent.ResetKind.BUS);
    writePort(register, 2, 0);
    passMillis(19);
    assertThat(isLinkActive()).isFalse();
    passMillis(101);
    assertThat(isLinkActive()).isTrue();
    assertThat(readPort(PORT_CONTROL_2, 2)).isZero();
    assertThat(bus.readConfig(0x10, 4)).as("its BAR is gone too").isEqualTo(4);
    assertThat(rulesBroken()).isEmpty();
  }

  @Test
  void d3coldTakesThePowerUntilTheRailIsBack() {
    host.shutDown();
    setDeviceState(3);
    setRail(false);
    bus.drive.powerOn("S3");
    assertThat(status().deviceState()).isEqualTo(DeviceState.D3_COLD);
    assertThat(status().microwatts()).isZero();
    setRail(true);
    passMillis(120);
    assertThat(status().deviceState()).isEqualTo(DeviceState.D0);
    assertThat(bus.readConfig(0, 2)).isEqualTo(0xd05e);
    assertThat(rulesBroken()).isEmpty();
  }

  @Test
  void firmwareThatCutsTheSlotLeavesNoTraceInThePort() {
    useFirmware(new Firmware(LinkState.L1_2, true));
    bus.root.writeBar(4, Carrier.IDLE, new byte[] {1});
    assertThat(status().powered()).isFalse();
    bus.root.writeBar(4, Carrier.IDLE, new byte[] {0});
    assertThat(isLinkActive()).isTrue();
    assertThat(readPort(PORT_SLOT_STATUS, 2)).isEqualTo(0x40);
    assertThat(status().ioQueues()).isZero();
    assertThat(rulesBroken()).isEmpty();
  }

  @Test
  void pullingAndPushingInterruptOnceEachTime() {
    enablePortInterrupt();
    writePort(PORT_SLOT_CONTROL, 2, 0x1028);
    bus.drive.setPresent(false);
    assertThat(readPort(PORT_SLOT_STATUS, 2)).isEqualTo(0x108);
    assertThat(csts()).isEqualTo(-1);
    writePort(PORT_SLOT_STATUS, 2, 0x108);
    bus.drive.setPresent(true);
    passSeconds(1);
    assertThat(readPort(PORT_SLOT_STATUS, 2)).isEqualTo(0x148);
    assertThat(bus.messages).containsExactly(0x31, 0x31);
    assertThat(rulesBroken()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"correctable,0x10,1,0x01", "non-fatal,0x04,0x4000,0x24", "fatal,0x04,0x10,0x54"})
  void aLinkErrorIsLoggedAndReportedOnlyIfEnabled(
      String severity, int register, int bit, int rootStatus) {
    enablePortInterrupt();
    writePort(PORT_AER + 0x2c, 4, 7);
    fault("do=link-error:" + severity);
    assertThat(readPort(PORT_AER + register, 4)).isEqualTo(bit);
    assertThat(bus.messages).isEmpty();
    writePort(PORT_DEVICE_CONTROL, 2, 7);
    fault("do=link-error:" + severity);
    assertThat(readPort(PORT_AER + 0x30, 4)).isEqualTo(rootStatus);
    assertThat(bus.messages).containsExactly(0x31);
  }

  @Test
  void aLinkCanTrainLateOrNever() {
    fault("on=d3cold-exit,times=1,do=link-late:300ms");
    fault("on=leave:d3cold,after=1,do=link-down");
    host.shutDown();
    setRail(false);
    setRail(true);
    passMillis(319);
    assertThat(isLinkActive()).isFalse();
    passMillis(1);
    assertThat(isLinkActive()).isTrue();
    setRail(false);
    setRail(true);
    passSeconds(60);
    assertThat(isLinkActive()).isFalse();
  }

  @Test
  void aFaultCanWaitForALinkStateAndASetting() {
    fault("on=leave:l1.2,do=wake");
    fault("on=io,if=aspm,do=wake");
    passSeconds(1);
    readOneBlock();
    assertThat(status().faults())
        .extracting(DriveStatus.FaultStatus::firings)
        .containsExactly(0L, 1L);
    set(0x02, 4);
    passSeconds(1);
    bus.writeConfig(LINK_CONTROL, 2, 0x40);
    readOneBlock();
    assertThat(status().faults())
        .extracting(DriveStatus.FaultStatus::firings)
        .containsExactly(1L, 1L);
  }

  @Test
  void aFaultCanTakeThePowerForATime() {
    fault("do=power-loss:2s");
    assertThat(idleState()).isEqualTo(LinkState.DOWN);
    passSeconds(2);
    assertThat(isLinkActive()).isTrue();
    assertThat(status().counters().unsafeShutdowns()).isOne();
    assertThat(rulesBroken()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "do=link-down",
        "on=leave:l1,do=hang",
        "on=d3cold-exit,do=hang",
        "if=l1.2,do=hang"
      })
  void aFaultOfTheLinkNeedsOne(String text) {
    startFullDrive();
    assertThatThrownBy(() -> fault(text)).hasMessageContaining("needs --platform laptop");
  }

  private void enablePortInterrupt() {
    writePort(PORT_MSI + 4, 4, 0xfee0_0000);
    writePort(PORT_MSI + 8, 2, 0x31);
    writePort(PORT_MSI + 2, 2, 1);
  }

  @Test
  void aSubsystemResetTakesTheLinkDownAndItTrainsAgain() {
    bus.writeRegister(0x20, 0x4e56_4d65);
    passMillis(19);
    assertThat(isLinkActive()).isFalse();
    passMillis(1);
    assertThat(isLinkActive()).isTrue();
    assertThat(readPort(PORT_SLOT_STATUS, 2) & 1 << 8).as("the link changed").isNotZero();
    assertThat(bus.readConfig(0x04, 2)).as("the command register").isZero();
    assertThat(rulesBroken()).isEmpty();
  }
}

package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the host sees while a fault holds, and once it is gone. */
class FaultEffectsTest extends DriveFixture {
  private static final int PCI_ID = 0x00ff_d05e;

  @ParameterizedTest
  @CsvSource({"drop-off, -1, false", "registers-dead, -1, true", "hang, 1, true", "fatal, 3, true"})
  void aStoppedDriveCompletesNothingAndLosesNothing(String effect, int csts, boolean configLives) {
    enableMsix();
    int inFlight = submitRead();
    passMicros(1);
    fault("do=" + effect);
    int later = submitRead();
    int admin = host.admin.submit(Request.getFeature(0x02));

    assertThat(completes(io, inFlight)).isFalse();
    assertThat(io.hasCompleted(later)).isFalse();
    assertThat(host.admin.hasCompleted(admin)).isFalse();
    assertThat(bus.msixSignals).isEmpty();
    assertThat(csts()).isEqualTo(csts);
    assertThat(bus.readConfig(0, 4)).isEqualTo(configLives ? PCI_ID : -1);

    bus.drive.clearFaults();
    assertThat(csts()).isOne();
    io.await(inFlight).ok();
    io.await(later).ok();
    host.admin.await(admin).ok();
  }

  @ParameterizedTest
  @ValueSource(strings = {"admin", "get-feature"})
  void theCommandThatSetsOffAHangIsItsFirstVictim(String trigger) {
    fault("on=" + trigger + ",do=hang,until=5s");
    assertThat(microsTaken(() -> host.getFeature(0x02))).isEqualTo(5_000_000);
  }

  @Test
  void aHungDriveLetsGoOfItsInterruptPin() {
    submitRead();
    passMillis(1);
    assertThat(bus.intx).isTrue();
    fault("do=hang,until=1s");
    passMillis(999);
    assertThat(bus.intx).isFalse();
    passMillis(1);
    assertThat(bus.intx).isTrue();
  }

  @Test
  void readyStaysSetThroughAResetOrClearThroughAnEnable() {
    fault("do=ready-stuck,until=2s");
    bus.writeRegister(NvmeHost.CC, 0);
    passSeconds(1);
    assertThat(csts()).isOne();
    passSeconds(1);
    assertThat(csts()).isZero();

    fault("do=ready-stuck,until=2s");
    assertThat(microsTaken(host::start)).isEqualTo(2_000_000);
  }

  @Test
  void aStuckShutdownEndsOnlyWithItsFault() {
    fault("on=shutdown,do=shutdown-stuck,until=30s");
    assertThat(microsTaken(host::shutDown)).isEqualTo(30_000_000);
  }

  @ParameterizedTest
  @CsvSource({"shutdown-stuck, true", "shutdown-stuck, false", "hang, true", "hang, false"})
  void aResetOrPowerLossThatCuresAStuckShutdownDoesNotCompleteIt(String effect, boolean reset) {
    fault("on=shutdown,until=reset,do=" + effect);
    bus.writeRegister(NvmeHost.CC, NvmeHost.ENABLED | 1 << 14);
    passSeconds(10);
    assertThat(csts()).isEqualTo(0b0101);
    if (reset) {
      bus.writeRegister(NvmeHost.CC, 0);
    }
    powerCycle();
    assertThat(bus.eventsOf(DriveEvent.Lifecycle.class))
        .doesNotContain(new DriveEvent.Lifecycle(DriveEvent.Phase.SHUTDOWN_COMPLETE));
    assertThat(status().counters().unsafeShutdowns()).isOne();
  }

  @Test
  void aSlowDriveStretchesEveryTimeButAdvertisesTheSame() {
    ByteBuffer advertised = host.identifyController();
    fault("do=slow:10x,until=never");
    assertThat(host.identifyController()).isEqualTo(advertised);
    assertThat(microsTaken(this::readOneBlock)).as("100.256 us").isEqualTo(1002);
    assertThat(microsTaken(() -> set(0x02, 3))).isEqualTo(22_000);
    assertThat(microsTaken(host::shutDown)).isEqualTo(500_000);
    assertThat(microsTaken(this::powerCycle)).isEqualTo(1_000_000);
  }

  @Test
  void theWakeThatSetsOffASlowdownIsItselfSlow() {
    set(0x02, 4);
    fault("on=leave:last,do=slow:2.5x");
    assertThat(microsTaken(() -> set(0x02, 0))).isEqualTo(30_250);
  }

  @Test
  void lostQueuesLeaveTheAdminQueueAndCanBeCreatedAgain() {
    int inFlight = submitRead();
    passMicros(1);
    fault("do=queues-lost");
    assertThat(completes(io, inFlight)).isFalse();
    assertThat(completes(io, submitRead())).isFalse();
    assertThat(csts()).isOne();
    assertThat(status().ioQueues()).isZero();

    io = host.createQueues(1, 16);
    readOneBlock();
    assertThat(rulesBroken()).isEmpty();
  }

  @Test
  void withInterruptsLostCommandsStillComplete() {
    fault("do=interrupts-lost");
    int read = submitRead();
    passMillis(1);
    assertThat(bus.intx).isFalse();
    io.await(read).ok();
    enableMsix();
    readOneBlock();
    bus.drive.clearFaults();
    passMillis(1);
    assertThat(bus.msixSignals).isEmpty();
    readOneBlock();
    assertThat(bus.msixSignals).containsExactly(1);
  }

  @ParameterizedTest
  @CsvSource({"ignore-feature, 0", "reject-feature, 2"})
  void oneFeatureIsIgnoredOrRejectedAndTheOthersWork(String effect, int status) {
    fault("do=" + effect + ":0x02");
    assertThat(host.setFeature(0x02 | SAVE, 3).status()).isEqualTo(status);
    assertThat(host.getFeature(0x02)).isZero();
    assertThat(host.getFeature(0x02 | SAVED)).isZero();
    set(0x11, 1);
    assertThat(host.getFeature(0x11)).isOne();
  }

  @Test
  void aSpuriousWakeGoesToTheLastOperationalStateAndApstTakesOverAgain() {
    set(0x02, 1);
    host.setApst(0, 100 << 8 | 4 << 3).ok();
    fault("on=in:sleep,for=1s,times=1,do=wake");
    passSeconds(10);
    assertThat(bus.eventsOf(DriveEvent.StateChange.class))
        .endsWith(
            new DriveEvent.StateChange(4, 1, DriveEvent.Cause.FAULT, 12_100_000),
            new DriveEvent.StateChange(1, 4, DriveEvent.Cause.APST, 8_200_000));
  }

  @Test
  void theGreatestExtraDrawIsAddedWhereverTheDriveHasPower() {
    fault("do=extra-draw:500mW,until=never");
    fault("do=extra-draw:100mW,until=never");
    assertThat(status().microwatts()).isEqualTo(1_500_000);
    set(0x02, 4);
    passSeconds(2);
    assertThat(smart().getInt(240)).isEqualTo(0x1_0000 | 5050);
    setDeviceState(3);
    assertThat(status().microwatts()).isEqualTo(505_000);
    bus.drive.powerOff("test");
    assertThat(status().microwatts()).isZero();
  }

  @Test
  void aFalseTemperatureWarnsAndThrottlesButDoesNotHeat() {
    set(0x0b, 1 << 1);
    set(0x10, 330 << 16 | 340);
    fault("do=temperature:84C,until=100ms");
    assertThat(host.admin.await(requestEvent()).dword0()).isEqualTo(0x0002_0101);
    assertThat(word(smart(), 1)).isEqualTo(357);
    assertThat(status().throttleLevel()).isEqualTo(2);

    passMillis(100);
    assertThat(word(smart(), 1)).isEqualTo(298);
    assertThat(smart().get(0)).isZero();
    assertThat(status().throttleLevel()).isZero();
  }

  @Test
  void aStuckWarningShowsOnACoolDriveWhateverItsThreshold() {
    fault("do=warning-stuck");
    set(0x04, 0xffff);
    assertThat(smart().get(0)).isEqualTo((byte) 2);
    assertThat(word(smart(), 1)).isEqualTo(298);
    bus.drive.clearFaults();
    assertThat(smart().get(0)).isZero();
  }
}

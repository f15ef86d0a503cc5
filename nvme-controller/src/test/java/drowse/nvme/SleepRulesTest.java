package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.HostRule;
import drowse.nvme.faults.Fault;
import drowse.nvme.registers.ControllerState;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.QueuePair;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The host rules about shutdowns and suspends, each beside what a correct host may do. */
class SleepRulesTest extends DriveFixture {
  private static final int NORMAL_SHUTDOWN = NvmeHost.ENABLED | 1 << 14;

  @ParameterizedTest
  @ValueSource(strings = {"D3hot", "disable", "FLR", "bus"})
  void aShutdownMustNotBeCutShort(String by) {
    bus.writeRegister(NvmeHost.CC, NORMAL_SHUTDOWN);
    passMillis(49);
    switch (by) {
      case "D3hot" -> setDeviceState(3);
      case "disable" -> bus.writeRegister(NvmeHost.CC, 0);
      case "FLR" -> functionLevelReset();
      default -> bus.drive.reset();
    }
    assertThat(rulesBroken()).containsExactly(HostRule.SHUTDOWN_INTERRUPTED);
  }

  @Test
  void aHostThatWaitedOutRtd3eIsNotToBlame() {
    fault("do=slow:100x");
    bus.writeRegister(NvmeHost.CC, NORMAL_SHUTDOWN);
    passMillis(50);
    setDeviceState(3);
    bus.drive.powerOff("S3");
    assertThat(rulesBroken()).isEmpty();
    assertThat(status().counters().unsafeShutdowns()).isOne();
  }

  @Test
  void norIsOneThatHadNoWarning() {
    bus.drive.powerFail("power-cut");
    assertThat(rulesBroken()).isEmpty();
    assertThat(status().counters().unsafeShutdowns()).isOne();
  }

  @ParameterizedTest
  @CsvSource({"true,outstanding at the request for PS4", "false,sent after the request for PS4"})
  void ioMustBeDrainedBeforeTheSleepStateOfASuspend(boolean before, String detail) {
    beginSuspend();
    if (before) {
      submitRead();
    }
    set(0x02, 4);
    if (!before) {
      readOneBlock();
    }
    bus.drive.machineAsleep();
    assertThat(bus.eventsOf(DriveEvent.RuleBroken.class))
        .singleElement()
        .satisfies(
            broken -> {
              assertThat(broken.rule()).isEqualTo(HostRule.IO_DURING_SUSPEND);
              assertThat(broken.detail()).contains(detail);
            });
  }

  @Test
  void andBeforeItsShutdown() {
    beginSuspend();
    submitRead();
    host.shutDown();
    bus.drive.machineAsleep();
    assertThat(rulesBroken()).containsExactly(HostRule.IO_DURING_SUSPEND);
  }

  @Test
  void onlyTheLastRequestBeforeTheSleepCounts() {
    set(0x02, 4);
    readOneBlock();
    beginSuspend();
    set(0x02, 3);
    readOneBlock();
    set(0x02, 4);
    bus.drive.machineAsleep();

    // Here the word of the sleep comes only after the resume.
    beginSuspend();
    set(0x02, 4);
    set(0x02, 0);
    readOneBlock();
    bus.drive.machineAsleep();
    assertThat(rulesBroken()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0,false", "1,false", "7,true"})
  void aShadowDoorbellMustBeClearOrCurrent(int shadow, boolean stale) {
    readOneBlock();
    long page = host.allocate(8192);
    host.view(page, 4096).putInt(8, shadow);
    host.admin.run(new Request(0x7c).pointers(page, page + 4096)).ok();
    assertThat(rulesBroken())
        .isEqualTo(stale ? List.of(HostRule.STALE_SHADOW_DOORBELLS) : List.of());
  }

  @Test
  void deletingAQueueLeavesItsShadowDoorbellToTheHost() {
    readOneBlock();
    long page = host.allocate(8192);
    host.admin.run(new Request(0x7c).pointers(page, page + 4096)).ok();

    host.admin.run(new Request(0x00).dword(10, 1)).ok();

    assertThat(host.view(page, 4096).getInt(8)).isEqualTo(1);
  }

  /** By then the host may have given the queue's page to another. */
  @Test
  void nothingIsPostedOnceAShutdownIsComplete() {
    bus.drive.addFault(Fault.parse("on=admin:0x0a,times=1,do=hold-completion,until=1min"));
    host.admin.submit(new Request(0x0a).dword(10, 0x02));
    passMicros(1);
    assertThat(status().faults().getFirst().active()).isTrue();
    bus.writeRegister(NvmeHost.CC, NvmeHost.ENABLED | 1 << 14);
    passSeconds(30);
    assertThat(status().controller()).isEqualTo(ControllerState.SHUT_DOWN);
    byte[] before = bus.memory().toArray(ValueLayout.JAVA_BYTE);

    passSeconds(60);

    assertThat(Arrays.mismatch(before, bus.memory().toArray(ValueLayout.JAVA_BYTE))).isNegative();
  }

  @Test
  void noWriteReachesTheMediaAfterAShutdownHasBegun() {
    set(0x02, 4);
    int write = io.submit(host.withData(Request.blocks(WRITE, 0, 1), noise(512)));
    passMicros(1);
    bus.writeRegister(NvmeHost.CC, NvmeHost.ENABLED | 2 << 14);
    assertThat(io.await(write).status()).isEqualTo(0x005);
    passSeconds(1);
    assertThat(status().counters().writes()).isZero();
  }

  @Test
  void theBarIsDeadAfterALossOfPowerUntilDecodingIsOn() {
    bus.drive.powerFail("test");
    bus.drive.powerOn("test");
    assertThat(csts()).isEqualTo(-1);
    bus.writeRegister(NvmeHost.CC, NvmeHost.ENABLED);
    bus.writeConfig(0x04, 2, 0x02);
    assertThat(csts()).isZero();
    assertThat(bus.readRegister(NvmeHost.CC)).isZero();
  }

  @Test
  void aHostThatNeverTurnsDecodingOnIsServed() {
    plugIn(new DirectBus(TestProfiles.full()));
    bus.writeConfig(0x04, 2, 0x04);
    assertThat(csts()).isZero();
  }

  @Test
  void apstWaitsForCommandsThatCannotBeFetched() {
    QueuePair narrow = host.createQueues(2, 2);
    host.setApst(100 << 8 | 3 << 3).ok();
    narrow.submit(new Request(FLUSH).namespace(1));
    passMillis(1);
    int second = narrow.submit(new Request(FLUSH).namespace(1));
    passSeconds(1);
    assertThat(status().powerState()).isZero();
    narrow.await(second);
    passSeconds(1);
    assertThat(status().powerState()).isEqualTo(3);
  }

  @Test
  void d3hotNeverRaisesTheDraw() {
    set(0x02, 4);
    setDeviceState(3);
    assertThat(status().microwatts()).isEqualTo(5_000);
  }

  private void beginSuspend() {
    bus.drive.record(new DriveEvent.HostSleep("s2idle", true));
  }
}

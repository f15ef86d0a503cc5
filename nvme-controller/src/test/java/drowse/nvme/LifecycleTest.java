package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.PcieTraits;
import drowse.nvme.profile.ReadyTimeouts;
import drowse.nvme.profile.SelfTestTimes;
import drowse.nvme.profile.Timing;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.TestProfiles;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Registers, enabling, resets and shutdown (NVMe 2.3 §3.1.4, §3.5 to §3.7). */
class LifecycleTest extends DriveFixture {
  private static final int AQA = 0x24;
  private static final int NORMAL_SHUTDOWN = 1 << 14;

  @Test
  void capAndVsDescribeTheController() {
    int low = bus.readRegister(0x00);
    assertThat(low & 0xff_ffff).as("1024 entries, contiguous, round robin").isEqualTo(0x1_03ff);
    assertThat(low >>> 24).as("TO").isPositive().isEqualTo(bus.readRegister(0x68));
    assertThat(bus.readRegister(0x04)).as("NSSRS, NVM command set, CRWMS").isEqualTo(0x0800_0030);
    assertThat(bus.readRegister(0x08)).isEqualTo(0x0002_0300);
  }

  @ParameterizedTest
  @ValueSource(ints = {0x00, 0x04, 0x08, 0x18, 0x1c, 0x20, 0x38, 0x68, 0xe00, 0xffc})
  void readOnlyAndReservedRegistersIgnoreWrites(int offset) {
    int before = bus.readRegister(offset);
    bus.writeRegister(offset, ~before);
    assertThat(bus.readRegister(offset)).isEqualTo(before);
  }

  @Test
  void adminQueueRegistersDropReservedBitsAndTakeQwords() {
    bus.writeRegister(NvmeHost.CC, 0);
    bus.writeRegister(AQA, -1);
    assertThat(bus.readRegister(AQA)).isEqualTo(0x0fff_0fff);
    bus.drive.writeBar(0, 0x28, HexFormat.of().parseHex("ffff341278560000"));
    byte[] address = new byte[8];
    bus.drive.readBar(0, 0x28, address);
    assertThat(address).asHexString().isEqualTo("00F0341278560000");
  }

  @Test
  void readinessWaitsForTheStartUpTimeOnlyAfterPowerOn() {
    assertThat(microsTaken(host::start)).isZero();
    assertThat(microsTaken(this::powerCycle)).isEqualTo(100_000);
  }

  @Test
  void theReadyTimeoutCoversALongStartUp() {
    DriveProfile full = TestProfiles.full();
    use(
        changed(
            full,
            full.pcie(),
            new Timing(20_000_000, 0, ReadyTimeouts.USUAL, SelfTestTimes.USUAL),
            full.storage()));
    assertThat(bus.now()).isEqualTo(20_000_000_000L);
    assertThat((bus.readRegister(0) >>> 24) * 500).isGreaterThan(20_000);
  }

  @Test
  void aResetFromSleepPaysTheWake() {
    set(0x02, 4);
    assertThat(microsTaken(host::start)).isEqualTo(12_000 + 100);
    assertThat(host.getFeature(0x02)).isZero();
  }

  @Test
  void aResetDuringAWakeDoesNotShortenIt() {
    set(0x02, 4);
    submitRead();
    passMicros(100);
    assertThat(microsTaken(host::start)).isEqualTo(12_000);
  }

  @Test
  void clearingEnableDropsCommandsAndQueuesButKeepsTheAdminRegisters() {
    int read = submitRead();
    passMicros(1);
    bus.writeRegister(NvmeHost.CC, 0);
    assertThat(csts()).isZero();
    assertThat(bus.readRegister(AQA)).isEqualTo(31 << 16 | 31);
    assertThat(status().ioQueues()).isZero();
    assertThat(completes(io, read)).isFalse();
  }

  @Test
  void flrAndABusResetClearTheAdminRegistersToo() {
    for (Runnable reset : List.<Runnable>of(this::functionLevelReset, bus.drive::reset)) {
      reset.run();
      enableDecoding();
      assertThat(List.of(NvmeHost.CC, NvmeHost.CSTS, AQA, 0x28, 0x2c, 0x30, 0x34))
          .allMatch(register -> bus.readRegister(register) == 0);
      restart();
      readOneBlock();
    }
  }

  @Test
  void aNormalShutdownTakesItsAdvertisedTime() {
    bus.writeRegister(NvmeHost.CC, NvmeHost.ENABLED | NORMAL_SHUTDOWN);
    passMicros(49_999);
    assertThat(csts()).isEqualTo(0b0101);
    passMicros(1);
    assertThat(csts()).isEqualTo(0b1001);
    assertThat(completes(io, submitRead())).isFalse();
    restart();
    assertThat(csts()).isEqualTo(0b0001);
  }

  @Test
  void anAbruptShutdownTakesNoTime() {
    bus.writeRegister(NvmeHost.CC, NvmeHost.ENABLED | 2 << 14);
    passMicros(0);
    assertThat(csts()).isEqualTo(0b1001);
  }

  @Test
  void aLongShutdownEndsWithinItsAdvertisedTime() {
    DriveProfile full = TestProfiles.full();
    use(
        changed(
            full,
            full.pcie(),
            new Timing(0, 8_000_000, ReadyTimeouts.USUAL, SelfTestTimes.USUAL),
            full.storage()));
    assertThat(microsTaken(host::shutDown)).isBetween(7_900_000L, 8_000_000L);
  }

  @Test
  void inD3hotRegistersReadAsOnesAndWorkWaitsForD0() {
    enableMsix();
    int read = submitRead();
    setDeviceState(3);
    bus.writeRegister(NvmeHost.CC, 0);
    assertThat(csts()).isEqualTo(-1);
    assertThat(completes(io, read)).isFalse();
    assertThat(bus.msixSignals).isEmpty();
    setDeviceState(0);
    io.await(read).ok();
    assertThat(bus.msixSignals).containsExactly(1);
  }

  @Test
  void withoutNoSoftResetLeavingD3hotResetsTheController() {
    DriveProfile full = TestProfiles.full();
    use(
        changed(
            full,
            new PcieTraits(true, false, 0, full.pcie().link()),
            full.timing(),
            full.storage()));
    setDeviceState(3);
    setDeviceState(0);
    passMillis(10);
    enableDecoding();
    assertThat(csts()).isZero();
    assertThat(bus.readRegister(AQA)).isZero();
  }

  @Test
  void withoutBusMasteringNoDataCompletionOrInterruptIsSent() {
    enableMsix();
    host.view(NvmeHost.DATA, 4).putInt(-1);
    int read = submitRead();
    passMicros(1);
    bus.writeConfig(0x04, 2, 0x02);
    assertThat(completes(io, read)).isFalse();
    assertThat(host.view(NvmeHost.DATA, 4).getInt()).isEqualTo(-1);
    assertThat(bus.msixSignals).isEmpty();
    bus.writeConfig(0x04, 2, 0x06);
    io.await(read).ok();
  }

  @Test
  void withoutPowerEverythingReadsAsOnes() {
    bus.drive.powerOff("test");
    assertThat(csts()).isEqualTo(-1);
    assertThat(bus.readConfig(0, 4)).isEqualTo(-1);
  }
}

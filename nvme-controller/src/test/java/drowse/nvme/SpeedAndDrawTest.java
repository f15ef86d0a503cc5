package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What each state delivers and what it costs (NVMe 2.3 §8.1.18). */
class SpeedAndDrawTest extends DriveFixture {
  @ParameterizedTest
  @CsvSource({"0, 512, 1000000, 5000000", "1, 1024, 800000, 3000000", "2, 2048, 600000, 1500000"})
  void transfersShareTheStatesSpeedAtItsActivePower(
      int state, int microsEach, int idle, int active) {
    set(0x02, state);
    assertThat(status().microwatts()).isEqualTo(idle);
    long before = status().microjoules();
    Request write = host.withData(Request.blocks(WRITE, 0, 2000), new byte[1_024_000]);
    long micros =
        microsTaken(
            () -> {
              IntStream.range(0, 3).forEach(_ -> io.submit(write));
              io.run(write).ok();
            });
    assertThat(micros).as("latencies overlap").isEqualTo(4L * microsEach + 50);
    assertThat(status().microjoules() - before).isCloseTo(micros * active / 1_000_000, within(1L));
    assertThat(status().microwatts()).isEqualTo(idle);
  }

  @Test
  void aTransitionWaitsForIoInFlight() {
    int write = io.submit(host.withData(Request.blocks(WRITE, 0, 2000), new byte[1_024_000]));
    passMicros(0);
    assertThat(microsTaken(() -> set(0x02, 3))).isEqualTo(562 + 200 + 2000);
    assertThat(io.hasCompleted(write)).isTrue();
  }

  @Test
  void ioWhileFallingAsleepPaysTheRestOfTheWayDownAndTheWayBack() {
    host.admin.submit(Request.setFeature(0x02, 4));
    passMicros(200);
    assertThat(host.getFeature(0x02)).as("the state being entered").isEqualTo(4);
    assertThat(microsTaken(this::readOneBlock)).isEqualTo(8_000 + 12_100 + 100);
  }

  @Test
  void onlyPermissiveModeLetsASleepingDriveExceedItsMaximum() {
    for (int permissive = 0; permissive <= 1; permissive++) {
      set(0x11, permissive);
      io.run(Request.blocks(WRITE, 0, 1).pointers(NvmeHost.DATA, 0)).ok();
      set(0x02, 3);
      assertThat(status().microwatts()).isEqualTo(permissive == 1 ? 1_000_000 : 50_000);
      passMillis(100);
      assertThat(status().microwatts()).isEqualTo(50_000);
    }
  }

  @Test
  void aDriveThatLostPowerInD3hotComesBackInItsDefaultState() {
    set(0x02, 2);
    setDeviceState(3);
    bus.drive.powerOff("test");
    bus.drive.powerOn("test");
    assertThat(status().microwatts()).isEqualTo(1_000_000);
  }

  @Test
  void timeEntriesAndEnergyGoToTheStateD3hotOrOff() {
    set(0x02, 3);
    passSeconds(2);
    setDeviceState(3);
    passSeconds(3);
    bus.drive.powerOff("test");
    passSeconds(4);
    assertThat(status().accounts())
        .filteredOn(account -> account.nanos() > 0)
        .containsExactly(
            new DriveStatus.Account("PS0", 102_200_000, 1, 102_200),
            new DriveStatus.Account("PS3", 2_000_000_000L, 1, 100_000),
            new DriveStatus.Account("D3hot", 3_000_000_000L, 1, 90_000),
            new DriveStatus.Account("off", 4_000_000_000L, 1, 0));
  }
}

package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.ThermalTraits;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Temperature, thresholds and throttling: 298 K ambient, 8 K a watt, a time constant of 20 s. */
class HeatTest extends DriveFixture {
  @Test
  void temperatureFollowsDrawAndAmbientWithItsTimeConstant() {
    passMillis(19_900);
    assertThat(status().kelvin()).isCloseTo(298 + 8 * (1 - 1 / Math.E), within(1e-6));
    passSeconds(300);
    assertThat(word(smart(), 1)).isEqualTo(306);
    bus.drive.setAmbient(320);
    set(0x02, 4);
    passSeconds(300);
    assertThat(word(smart(), 1)).isEqualTo(320);
  }

  @Test
  void theWarningIsSetAtEachThresholdAndClearsOnlyPastItsHysteresis() {
    set(0x04, 3 << 22 | 0xf << 16 | 340);
    set(0x04, 2 << 22 | 1 << 20 | 280);
    assertThat(warningsAt(339, 340, 337, 336, 339)).containsExactly(0, 2, 2, 0, 0);
    assertThat(warningsAt(281, 280, 282, 283, 281)).containsExactly(0, 2, 2, 0, 0);
  }

  @Test
  void eachFurtherSensorHasItsReadingAndItsThresholds() {
    DriveProfile base = TestProfiles.full();
    ThermalTraits thermal =
        new ThermalTraits(298, 8, Duration.ofSeconds(20), 353, 358, 293, 353, 2);
    use(
        new DriveProfile(
            base.name(),
            base.identity(),
            base.capabilities(),
            base.pcie(),
            base.timing(),
            thermal,
            base.storage(),
            base.states(),
            0,
            List.of()));
    assertThat(List.of(word(smart(), 200), word(smart(), 202), word(smart(), 204)))
        .containsExactly(299, 300, 0);
    assertThat(host.setFeature(0x04, 3 << 16 | 330).status()).isEqualTo(INVALID_FIELD);

    set(0x04, 2 << 16 | 330);
    assertThat(warningsAt(327, 328, 327)).containsExactly(0, 2, 0);
    assertThat(host.getFeature(0x04)).isEqualTo(353);
    set(0x04, 0xf << 16 | 340);
    assertThat(host.admin.run(Request.getFeature(0x04).dword(11, 1 << 16)).dword0())
        .isEqualTo(1 << 16 | 340);
  }

  @Test
  void hysteresisIsRefusedByADriveWithoutIt() {
    use(bare());
    assertThat(host.setFeature(0x04, 1 << 22 | 340).status()).isEqualTo(INVALID_FIELD);
    assertThat(warningsAt(352, 353, 352)).containsExactly(0, 2, 0);
  }

  @Test
  void hotMinutesCountOnlyWhileOperationalAndOutliveTheServer() {
    holdAt(357, 120);
    holdAt(358, 180);
    holdAt(352, 60);
    set(0x02, 3);
    holdAt(358, 120);
    restartServer();
    assertThat(List.of(smart().getInt(192), smart().getInt(196))).containsExactly(2, 3);
  }

  @Test
  void warningMinutesRunOnThroughTheHysteresis() {
    set(0x04, 5 << 22 | 353);
    bus.drive.setTemperature(353);
    holdAt(349, 60);
    assertThat(smart().getInt(192)).isOne();
  }

  @Test
  void throttlingStartsAtEachTemperatureAndEndsTwoKelvinLower() {
    set(0x10, 330 << 16 | 340);
    int[] levels =
        IntStream.of(329, 330, 339, 340, 339, 338, 329, 328)
            .map(
                kelvin -> {
                  bus.drive.setTemperature(kelvin);
                  return status().throttleLevel();
                })
            .toArray();
    assertThat(levels).containsExactly(0, 1, 1, 2, 2, 1, 1, 0);
  }

  @ParameterizedTest
  @CsvSource({"300, 1, 5000000", "330, 2, 3000000", "340, 8, 1500000"})
  void throttlingCutsSpeedAndDrawButLeavesTheState(int kelvin, int slowdown, int microwatts) {
    set(0x10, 330 << 16 | 340);
    bus.drive.setTemperature(kelvin);
    long start = bus.now();
    int write = io.submit(host.withData(Request.blocks(WRITE, 0, 2000), new byte[1_024_000]));
    passMicros(1);
    assertThat(status().microwatts()).isEqualTo(microwatts);
    io.await(write).ok();
    assertThat(bus.now() - start).isEqualTo((512_000L + 50_000) * slowdown);
    assertThat(host.getFeature(0x02)).isZero();
  }

  @Test
  void smartCountsTheThrottlingAndItsSeconds() {
    set(0x10, 330 << 16 | 340);
    holdAt(331, 10);
    holdAt(320, 5);
    holdAt(331, 20);
    holdAt(341, 7);
    bus.drive.setTemperature(300);
    restartServer();
    assertThat(IntStream.of(216, 220, 224, 228).map(smart()::getInt)).containsExactly(2, 1, 30, 7);
  }

  private int[] warningsAt(int... kelvins) {
    return IntStream.of(kelvins)
        .map(
            kelvin -> {
              bus.drive.setTemperature(kelvin);
              return smart().get(0);
            })
        .toArray();
  }

  private void holdAt(int kelvin, int seconds) {
    bus.drive.setAmbient(kelvin - 8e-6 * (double) status().microwatts());
    bus.drive.setTemperature(kelvin);
    passSeconds(seconds);
  }
}

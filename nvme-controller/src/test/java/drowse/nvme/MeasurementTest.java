package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.retained.RetainedState;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Feature and log 25h (NVMe 2.3 §5.2.12.1.33, §8.1.19.1). The drive idles at 1 W in PS0. */
class MeasurementTest extends DriveFixture {
  private static final int PMGN = 1;
  private static final int PMA = 2;
  private static final int SZE = 4;
  private static final int PMC = 8;
  private static final int NPHD = 12;
  private static final int SMTR = 14;
  private static final int SMTS = 16;
  private static final int NPHDS = 28;
  private static final int PHDOC = 32;
  private static final int AIPWR = 40;
  private static final int MIPWR = 44;
  private static final int MIPWRT = 48;
  private static final int COLLECTING = 1;
  private static final int GAPS = 1 << 1;
  private static final int OVERFLOWED = 1 << 4;

  @Test
  void aLogThatNeverRanIsABareHeaderAndStopLeavesItSo() {
    passSeconds(3);
    set(0x25, 0xffff_00f0);
    assertThat(host.log(0x25, 64).array())
        .asHexString()
        .isEqualTo(
            "00000C0040000000"
                + "00".repeat(16)
                + "0800FA001D00"
                + "00".repeat(26)
                + "FF"
                + "00".repeat(7));
  }

  @Test
  void intervalsAreWholeSecondsFromTheStart() {
    set(0x25, 1);
    passMicros(999_999);
    assertThat(log().getInt(PMC)).isZero();
    passMicros(1);
    assertThat(log().getInt(PMC)).isOne();
    assertThat(bins()).as("1 W is the lower edge of bin 4").containsExactly(0, 0, 0, 0, 1);
    assertThat(log().getInt(SZE)).isEqualTo(64 + 5 * 8);
    assertThat(host.fetch(host.admin, Request.getLog(0x25, 8).dword(12, 96), 8).getLong())
        .isEqualTo(0x0002_0064_0000_0001L);
  }

  @Test
  void anIntervalIsTheMeanOfItsSecondAndSleepIsMeasured() {
    set(0x25, 1);
    passMicros(500_000 - 8_200);
    set(0x02, 4);
    passMillis(1500);
    assertThat(bins()).containsExactly(1, 0, 1);
    assertThat(log().getInt(MIPWR)).as("half at 1 W, half at 5 mW").isEqualTo(0x1_0000 | 5025);
    assertThat(log().getInt(AIPWR)).as("0.25375 W").isEqualTo(0x1_0000 | 2538);
  }

  @Test
  void onlyAGreaterIntervalMovesTheTimestampOfTheMaximum() {
    set(0x25, 1);
    passSeconds(5);
    assertThat(log().getLong(MIPWRT)).isEqualTo(1100);
  }

  @Test
  void stopFreezesTheDataAndStartClearsAllButTheStopTime() {
    set(0x25, 1);
    passMillis(2500);
    set(0x25, 0);
    passSeconds(5);
    set(0x25, 0);
    assertThat(log().getInt(PMC)).isEqualTo(2);
    assertThat(log().getLong(SMTS)).isEqualTo(2600);
    assertThat(has(COLLECTING)).isFalse();

    for (int generation = 2; generation <= 3; generation++) {
      set(0x25, 1);
      ByteBuffer log = log();
      assertThat(log.get(PMGN)).isEqualTo((byte) generation);
      assertThat(log.getLong(SMTS)).isEqualTo(2600);
      assertThat(IntStream.of(PMC, NPHD, AIPWR, MIPWR, MIPWRT).map(log::getInt)).containsOnly(0);
      passSeconds(2);
    }
  }

  @Test
  void theGenerationWraps() {
    IntStream.range(0, 255).forEach(_ -> set(0x25, 1));
    assertThat(log().get(PMGN)).isEqualTo((byte) 0xff);
    set(0x25, 1);
    assertThat(log().get(PMGN)).isZero();
  }

  @Test
  void theTimerRoundsItsMinutesUpAndThenStops() {
    set(0x25, 2 << 16 | 1);
    passSeconds(59);
    assertThat(word(log(), SMTR)).isEqualTo(2);
    passSeconds(1);
    assertThat(word(log(), SMTR)).isOne();
    passSeconds(59);
    assertThat(word(log(), SMTR)).isOne();
    assertThat(host.getFeature(0x25)).isEqualTo(2 << 16 | 1);
    passSeconds(10);
    assertThat(word(log(), SMTR)).isZero();
    assertThat(has(COLLECTING)).isFalse();
    assertThat(log().getInt(PMC)).isEqualTo(120);
    assertThat(log().getLong(SMTS)).isEqualTo(120_100);
    assertThat(host.getFeature(0x25)).isZero();
  }

  @Test
  void anIntervalPastTheLastBinOverflowsButCountsInTheRest() {
    int capacity = word(log(), NPHDS);
    assertThat(capacity * 250).as("past MUP").isGreaterThan(6000);
    set(0x25, 1);
    fault("do=extra-draw:%dmW,until=1s".formatted(capacity * 250 - 1000));
    passSeconds(1);
    assertThat(bins()).hasSize(capacity).containsOnly(0);
    passSeconds(1);
    assertThat(bins()).containsExactly(0, 0, 0, 0, 1);
    assertThat(has(OVERFLOWED)).isTrue();
    assertThat(log().getInt(PHDOC)).isOne();
    assertThat(log().getInt(MIPWR)).isEqualTo(0x2_0000 | capacity * 25);
    assertThat(log().getInt(AIPWR)).isEqualTo(0x1_0000 | (capacity * 2500 + 10_000) / 2);
    set(0x25, 1);
    assertThat(has(OVERFLOWED)).isFalse();
  }

  @Test
  void aControllerResetLeavesNoGap() {
    set(0x25, 1);
    passMillis(1500);
    restart();
    passMillis(1500);
    assertThat(log().getInt(PMC)).isEqualTo(3);
    assertThat(has(GAPS)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"shutdown", "power cycle", "new server"})
  void aPauseDropsThePartSecondAndFlagsTheNextInterval(String pause) {
    set(0x25, 1);
    passMillis(1900);
    switch (pause) {
      case "shutdown" -> {
        host.shutDown();
        passSeconds(5);
        restart();
      }
      case "power cycle" -> powerCycle();
      default -> restartServer();
    }
    passMillis(800);
    assertThat(log().getInt(PMC)).isOne();
    assertThat(has(GAPS)).isFalse();
    passMillis(200);
    assertThat(log().getInt(PMC)).isEqualTo(2);
    assertThat(has(GAPS)).isTrue();
    set(0x25, 1);
    passSeconds(1);
    assertThat(has(GAPS)).isFalse();
  }

  @Test
  void countersSaturate() {
    set(0x25, 1);
    RetainedState kept = bus.drive.retain();
    kept.put("measurement.bins", 0, 0, 0, 0, 0xffff_ffffL);
    kept.put("measurement.overflow", 1L << 32);
    use(new DirectBus(TestProfiles.full(), DoorbellMode.TRAPPED, kept, DirectBus.memoryDisk()));
    passSeconds(2);
    assertThat(IntStream.of(PMC, PHDOC, 64 + 4 * 8).map(log()::getInt)).containsOnly(-1);
  }

  @Test
  void aBinThatGrewPastTheLargestStoredCanStillBeRestored() {
    set(0x25, 1);
    RetainedState kept = bus.drive.retain();
    long largest = RetainedState.MAX_COUNT / (word(log(), NPHDS) + 1);
    kept.put("measurement.bins", 0, 0, 0, 0, largest);
    for (int life = 0; life < 2; life++) {
      use(new DirectBus(TestProfiles.full(), DoorbellMode.TRAPPED, kept, DirectBus.memoryDisk()));
      passSeconds(2);
      kept = bus.drive.retain();
    }
    assertThat(kept.values().get("measurement.bins")).endsWith(largest);
  }

  private ByteBuffer log() {
    return host.log(0x25, 512);
  }

  private boolean has(int attribute) {
    return (word(log(), PMA) & attribute) != 0;
  }

  private int[] bins() {
    ByteBuffer log = log();
    return IntStream.range(0, word(log, NPHD)).map(bin -> log.getInt(64 + 8 * bin)).toArray();
  }
}

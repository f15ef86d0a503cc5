package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.testing.Request;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Feature 23h (NVMe 2.3 §8.1.18.6), on states of 6, 4 and 2 W and two of sleep. */
class PowerLimitTest extends DriveFixture {
  private static final int FOUR_WATTS = 0x2_0000 | 400;
  private static final int TWO_WATTS = 0x1_0000 | 20_000;

  @Test
  void aLimitKeepsStatesAtItsOwnPowerAndLeavesMupAlone() {
    limit(FOUR_WATTS).ok();
    assertThat(host.identifyController().get(263)).isEqualTo((byte) 3);
    limit(FOUR_WATTS - 1).ok();
    assertThat(host.identifyController().get(263)).isEqualTo((byte) 2);
    assertThat(word(host.identifyController(), 390)).isEqualTo(600);
    assertThat(host.setFeature(0x02, 3).status()).isEqualTo(INVALID_FIELD);
  }

  @Test
  void aLimitUnderEveryOperationalStateIsRefusedAndZeroTakesAnyScale() {
    limit(TWO_WATTS).ok();
    assertThat(limit(TWO_WATTS - 1).status()).isEqualTo(0x13e);
    assertThat(host.getFeature(0x23)).isEqualTo(TWO_WATTS);
    limit(0x3_0000).ok();
    assertThat(host.identifyController().get(263)).isEqualTo((byte) 4);
  }

  @Test
  void aStateForcedDownTakesItsLatencyAndStaysDown() {
    assertThat(microsTaken(() -> limit(TWO_WATTS).ok())).isEqualTo(200 + 100);
    assertThat(host.getFeature(0x02)).isZero();
    assertThat(status().microwatts()).isEqualTo(600_000);
    limit(0).ok();
    assertThat(host.getFeature(0x02)).isEqualTo(2);
  }

  @Test
  void aSleepingDriveWhoseWakeStateWasRemovedWakesToTheNewPs0() {
    set(0x02, 4);
    limit(FOUR_WATTS).ok();
    assertThat(host.getFeature(0x02)).isEqualTo(3);
    readOneBlock();
    assertThat(host.getFeature(0x02)).isZero();
    assertThat(status().powerState()).isOne();
  }

  @Test
  void apstEntriesShiftDownAndThoseWrittenUnderALimitOutliveIt() {
    host.setApst(entry(10, 3), entry(11, 3), entry(12, 3), entry(13, 4)).ok();
    limit(TWO_WATTS).ok();
    assertThat(apst(0)).containsExactly(entry(12, 1), entry(13, 2), 0, 0, 0);
    host.setApst(entry(20, 2)).ok();
    passMillis(20);
    assertThat(host.getFeature(0x02)).isEqualTo(2);
    limit(0).ok();
    assertThat(apst(0)).containsExactly(entry(10, 3), entry(11, 3), entry(20, 4), 0, 0);
  }

  @Test
  void savingApstUnderALimitKeepsWhatWasSavedForTheHiddenStates() {
    saveApst(entry(10, 3));
    host.setApst(entry(99, 4)).ok();
    limit(FOUR_WATTS).ok();
    saveApst(entry(20, 2));
    limit(0).ok();
    assertThat(apst(SAVED)).containsExactly(entry(10, 3), entry(20, 3), 0, 0, 0);
  }

  @Test
  void aResetAppliesTheSavedLimitBeforeTheSavedState() {
    set(0x02 | SAVE, 1);
    host.admin.run(Request.setFeature(0x23 | SAVE, 0).dword(13, TWO_WATTS)).ok();
    limit(0).ok();
    restart();
    assertThat(status().powerState()).isEqualTo(2);
    assertThat(host.getFeature(0x02 | SAVED)).isZero();
    limit(0).ok();
    assertThat(host.getFeature(0x02 | SAVED)).isOne();
  }

  private static int entry(int millis, int target) {
    return millis << 8 | target << 3;
  }

  private void saveApst(int first) {
    ByteBuffer table = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN).putInt(first);
    host.admin.run(host.withData(Request.setFeature(0x0c | SAVE, 1), table.array())).ok();
  }

  private int[] apst(int select) {
    ByteBuffer table = host.fetch(host.admin, Request.getFeature(0x0c | select), 256);
    return IntStream.range(0, 5).map(state -> table.getInt(state * 8)).toArray();
  }
}

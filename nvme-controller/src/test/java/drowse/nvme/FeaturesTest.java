package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.testing.Request;
import drowse.nvme.testing.Result;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Select, save and what outlives a reset (NVMe 2.3 §4.4). */
class FeaturesTest extends DriveFixture {
  private static final int NOT_SAVEABLE = 0x10d;

  @ParameterizedTest
  @CsvSource({
    "0x02, 0, 0x41",
    "0x04, 353, 0x80014d",
    "0x11, 0, 1",
    "0x23, 0, 0x202bc",
    "0x24, 0, 0x80020400"
  })
  void aSaveableFeatureReturnsToItsSavedValueOrElseItsDefault(int id, int initial, long dword) {
    int value = (int) dword;
    assertThat(host.getFeature(id | CAPABILITIES)).isEqualTo(0b101);
    setEitherDword(id, value).ok();
    assertThat(selections(id)).containsExactly(value, initial, initial);
    restart();
    assertThat(host.getFeature(id)).isEqualTo(initial);

    setEitherDword(id | SAVE, value).ok();
    for (Runnable reset : List.<Runnable>of(this::restart, this::powerCycle, this::restartServer)) {
      setEitherDword(id, initial).ok();
      reset.run();
      assertThat(selections(id)).containsExactly(value, initial, value);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0x01, 7, 0x01020303, false",
    "0x06, 1, 0, false",
    "0x08, 0, 0x0a04, false",
    "0x0a, 0, 1, false",
    "0x0b, 0, 0x10102, false",
    "0x10, 0, 0x01400150, true",
    "0x25, 0, 0x50001, true"
  })
  void anUnsaveableFeatureReturnsToItsDefaultUnlessItPersists(
      int id, int initial, int value, boolean persists) {
    assertThat(host.getFeature(id | CAPABILITIES)).isEqualTo(0b100);
    assertThat(host.setFeature(id | SAVE, value).status()).isEqualTo(NOT_SAVEABLE);
    assertThat(host.getFeature(id)).isEqualTo(initial);
    for (Runnable reset : List.<Runnable>of(this::restart, this::powerCycle, this::restartServer)) {
      set(id, value);
      assertThat(selections(id)).containsExactly(value, initial, initial);
      reset.run();
      assertThat(host.getFeature(id)).isEqualTo(persists ? value : initial);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "0x02, 5, a state past the last",
    "0x02, 0x60, a reserved hint",
    "0x04, 0x10150, an absent sensor",
    "0x04, 0x200150, a reserved side",
    "0x0b, 0x200, a notice that is not offered",
    "0x10, 0x01240000, TMT1 under MNTMT",
    "0x10, 0x00000162, TMT2 over MXTMT",
    "0x10, 0x01400140, TMT1 not under TMT2",
    "0x23, 0x001f4, a limit without a scale",
    "0x23, 0x301f4, a reserved scale",
    "0x24, 0x80000001, a threshold without a scale",
    "0x24, 0x80120001, a reserved type",
    "0x25, 0x2, a reserved action",
    "0x25, 0xc, a vendor's action",
    "0x25, 0x11, a reserved type"
  })
  void aBadValueIsRefusedAndChangesNothing(int id, long value, String flaw) {
    int before = host.getFeature(id);
    assertThat(setEitherDword(id, (int) value).status()).as(flaw).isEqualTo(INVALID_FIELD);
    assertThat(host.getFeature(id)).isEqualTo(before);
  }

  @Test
  void aNamespaceIsTakenAsTheFeaturesScopeSays() {
    assertThat(adminStatus(Request.setFeature(0x02, 1).namespace(-1))).isZero();
    assertThat(adminStatus(Request.setFeature(0x02, 1).namespace(1))).isEqualTo(0x10f);
    assertThat(adminStatus(Request.getFeature(0x02).namespace(1))).isZero();
    assertThat(adminStatus(Request.getFeature(0x25).namespace(-1))).isZero();
    assertThat(adminStatus(Request.getFeature(0x25).namespace(1))).isEqualTo(INVALID_FIELD);
    assertThat(adminStatus(Request.setFeature(0x25, 1).namespace(1))).isEqualTo(INVALID_FIELD);

    host.admin.run(Request.setFeature(0x05, 7).namespace(-1)).ok();
    host.admin.run(Request.setFeature(0x05, 9).namespace(2)).ok();
    assertThat(host.admin.run(Request.getFeature(0x05).namespace(1)).dword0()).isEqualTo(7);
    assertThat(host.admin.run(Request.getFeature(0x05).namespace(2)).dword0()).isEqualTo(9);
    assertThat(host.getFeature(0x05 | CAPABILITIES)).isEqualTo(0b110);
  }

  @Test
  void saveAndSelectAreRefusedByADriveWithoutThem() {
    assertThat(adminStatus(Request.getFeature(0x02 | 4 << 8))).isEqualTo(INVALID_FIELD);
    use(bare());
    assertThat(adminStatus(Request.getFeature(0x02 | DEFAULT))).isEqualTo(INVALID_FIELD);
    assertThat(host.setFeature(0x02 | SAVE, 1).status()).isEqualTo(INVALID_FIELD);
  }

  @Test
  void savingOneTemperatureThresholdDoesNotSaveTheOther() {
    int under = 1 << 20;
    set(0x04, 340);
    set(0x04 | SAVE, under | 280);
    restart();
    assertThat(host.getFeature(0x04)).isEqualTo(353);
    assertThat(host.admin.run(Request.getFeature(0x04).dword(11, under)).dword0() & 0xffff)
        .isEqualTo(280);
  }

  @Test
  void theTimestampCountsMillisecondsAndOutlivesOnlyAControllerReset() {
    long setByHost = 1L << 49;
    assertThat(timestamp()).as("since power-on").isEqualTo(100);
    byte[] nearTheEnd = HexFormat.of().parseHex("feffffffffffffff");
    host.admin.run(host.withData(Request.setFeature(0x0e, 0), nearTheEnd)).ok();
    assertThat(timestamp()).isEqualTo(setByHost | 0xffff_ffff_fffeL);
    passMillis(7);
    restart();
    assertThat(timestamp()).isEqualTo(setByHost | 5);
    functionLevelReset();
    passMillis(3);
    restart();
    assertThat(timestamp()).isEqualTo(3);
  }

  private long timestamp() {
    return host.fetch(host.admin, Request.getFeature(0x0e), 8).getLong();
  }

  /** The power limit is in dword 13, and the rest are in dword 11. */
  private Result setEitherDword(int dword10, int value) {
    return host.admin.run(
        Request.setFeature(dword10, 0).dword((dword10 & 0xff) == 0x23 ? 13 : 11, value));
  }

  private List<Integer> selections(int id) {
    return List.of(host.getFeature(id), host.getFeature(id | DEFAULT), host.getFeature(id | SAVED));
  }
}

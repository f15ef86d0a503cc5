package drowse.pcie;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Layout and write masks, from PCI Express Base 5.0 §7. */
class ConfigSpaceTest {
  private final Slot slot = new Slot(true, true);

  @ParameterizedTest
  @CsvSource({
    "0x00, 56781234, 56781234",
    "0x04, 00100000, 00100546",
    "0x08, 01080200, 01080200",
    "0x0c, 00000000, 000000ff",
    "0x10, 00000004, ffffc004",
    "0x14, 00000000, ffffffff",
    "0x18, 00000000, 00000000",
    "0x24, 00000000, 00000000",
    "0x2c, 56789abc, 56789abc",
    "0x30, 00000000, 00000000",
    "0x3c, 00000100, 000001ff",
    "0xffc, 00000000, 00000000"
  })
  void aHeaderDwordHasItsResetValueAndTakesOnlyItsWritableBits(
      int offset, String initial, String afterOnes) {
    assertThat(slot.read(offset, 4)).isEqualTo(HexFormat.fromHexDigits(initial));
    slot.write(offset, 4, -1);
    assertThat(slot.read(offset, 4)).isEqualTo(HexFormat.fromHexDigits(afterOnes));
  }

  @Test
  void theChainsHoldEachCapabilityOnceAndNoWriteBreaksThem() {
    Map<Integer, Integer> capabilities = slot.capabilities();
    Map<Integer, Integer> extended = slot.extendedCapabilities();
    assertThat(capabilities).containsOnlyKeys(0x01, 0x10, 0x11);
    assertThat(capabilities.values()).allMatch(at -> at >= 0x40 && at % 4 == 0);
    assertThat(extended).containsOnlyKeys(0x18, 0x1e);

    for (int value : new int[] {-1, 0}) {
      for (int offset = 0; offset < 4096; offset += 4) {
        slot.write(offset, 4, value);
      }
      assertThat(slot.capabilities()).isEqualTo(capabilities);
      assertThat(slot.extendedCapabilities()).isEqualTo(extended);
    }
  }

  @Test
  void theExpressCapabilityHasWhatLinuxNeedsForFlrAndAspm() {
    int express = slot.express();
    assertThat(slot.read(express + 2, 2)).as("version 2 endpoint").isEqualTo(2);
    int flrRoleBasedErrorsAnyLatency = 1 << 28 | 1 << 15 | 7 << 6;
    assertThat(slot.read(express + 4, 4) & flrRoleBasedErrorsAnyLatency)
        .isEqualTo(flrRoleBasedErrorsAnyLatency);
    assertThat(slot.read(express + 0x0c, 4) >> 10 & 3).as("L0s and L1").isEqualTo(3);
    assertThat(slot.read(express + 0x24, 4) >> 11 & 1).as("LTR").isOne();
    assertThat(slot.read(slot.extendedCapabilities().get(0x1e) + 4, 4) & 0x1f).isEqualTo(0x1f);
  }

  @Test
  void aspmStartsAsTheSpecSaysAndFollowsLinkControl() {
    assertThat(new Slot(false, true).endpoint.isAspmEnabled()).isFalse();
    assertThat(slot.read(slot.express() + 0x10, 2) & 1).isOne();
    slot.write(slot.express() + 0x10, 2, 0);
    assertThat(slot.endpoint.isAspmEnabled()).isFalse();
    slot.write(slot.express() + 0x10, 2, 2);
    assertThat(slot.endpoint.isAspmEnabled()).isTrue();
  }

  @Test
  void ltrLatenciesKeepTheirValueAndScale() {
    int latencies = slot.extendedCapabilities().get(0x18) + 4;
    slot.write(latencies, 4, -1);
    assertThat(slot.read(latencies, 4)).isEqualTo(0x1fff_1fff);
  }

  @Test
  void msixGivesItsSizeAndWhereItsTablesAre() {
    assertThat(slot.read(slot.msixControl(), 2)).isEqualTo(64);
    assertThat(slot.read(slot.msixControl() + 2, 4)).isEqualTo(0x2000);
    assertThat(slot.read(slot.msixControl() + 6, 4)).isEqualTo(0x3000);
    slot.write(slot.msixControl(), 2, -1);
    assertThat(slot.read(slot.msixControl(), 2)).isEqualTo(0xc000 | 64);
  }
}

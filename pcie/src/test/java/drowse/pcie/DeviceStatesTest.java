package drowse.pcie;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** D0, D3hot and the resets (PCI Express Base 5.0 §5.3.1, §6.6). */
class DeviceStatesTest {
  @Test
  void withNoSoftResetConfigSpaceOutlivesD3hot() {
    Slot slot = configured(true);
    slot.write(slot.pmcsr(), 2, 3);
    assertThat(slot.read(slot.pmcsr(), 2)).isEqualTo(0b1011);
    slot.write(slot.pmcsr(), 2, 0);
    assertThat(slot.heard).containsExactly("D3hot", "D0");
    assertThat(slot.read(0x10, 4)).isEqualTo(0xfe00_0004);
    assertThat(slot.endpoint.canReachMemory()).isTrue();
  }

  @Test
  void withoutNoSoftResetLeavingD3hotResetsTheFunction() {
    Slot slot = configured(false);
    slot.write(slot.pmcsr(), 2, 0);
    slot.write(slot.pmcsr(), 2, 3);
    assertThat(slot.read(slot.pmcsr(), 2)).isEqualTo(0b0011);
    assertThat(slot.read(0x10, 4)).isEqualTo(0xfe00_0004);
    slot.write(slot.pmcsr(), 2, 0);
    assertThat(slot.heard).containsExactly("D3hot", "D0", "soft reset");
    assertThat(slot.read(0x10, 4)).isEqualTo(4);
    assertThat(slot.endpoint.canReachMemory()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"0, 1", "0, 2", "3, 1", "3, 2"})
  void aRequestForD1OrD2ChangesNothing(int from, int unsupported) {
    Slot slot = configured(true);
    assertThat(slot.read(slot.pmcsr() - 2, 2)).as("version 3, no D1, D2 or PME").isEqualTo(3);
    slot.write(slot.pmcsr(), 2, from);
    slot.write(slot.pmcsr(), 2, unsupported);
    assertThat(slot.read(slot.pmcsr(), 2) & 3).isEqualTo(from);
  }

  @Test
  void flrResetsTheFunctionButNotItsLink() {
    Slot slot = configured(true);
    int payload256 = 1 << 5;
    slot.write(slot.express() + 0x10, 2, 2);
    slot.write(slot.express() + 8, 2, 1 << 15 | payload256);
    assertThat(slot.heard).containsExactly("FLR");
    assertThat(slot.read(slot.express() + 8, 2)).isEqualTo(0x2810 | payload256);
    assertThat(slot.read(slot.express() + 0x10, 2)).isEqualTo(2);
    assertThat(slot.read(Slot.COMMAND, 2)).isZero();
    assertThat(slot.read(0x10, 4)).isEqualTo(4);
    assertThat(slot.endpoint.isMsixEnabled()).isFalse();
  }

  @Test
  void aConventionalResetRestoresEveryByte() {
    Slot slot = configured(true);
    slot.write(slot.express() + 0x10, 2, 2);
    slot.write(slot.pmcsr(), 2, 3);
    slot.endpoint.reset();
    assertThat(contents(slot)).isEqualTo(contents(new Slot(true, true)));
    assertThat(slot.endpoint.deviceState()).isEqualTo(DeviceState.D0);
  }

  @Test
  void memoryIsOutOfReachInD3hotWithoutBusMasteringAndWithoutAHost() {
    List<Consumer<Slot>> obstacles =
        List.of(
            slot -> slot.write(slot.pmcsr(), 2, 3),
            slot -> slot.write(Slot.COMMAND, 2, 2),
            slot -> slot.endpoint.detach());
    for (Consumer<Slot> obstacle : obstacles) {
      Slot slot = configured(true);
      assertThat(slot.endpoint.canReachMemory()).isTrue();
      obstacle.accept(slot);
      assertThatThrownBy(slot.endpoint::memory).isInstanceOf(DmaException.class);
    }
  }

  private static Slot configured(boolean noSoftReset) {
    Slot slot = new Slot(true, noSoftReset);
    slot.write(0x10, 4, 0xfe00_0000);
    slot.write(Slot.COMMAND, 2, 6);
    slot.write(slot.msixControl(), 2, 1 << 15);
    return slot;
  }

  private static byte[] contents(Slot slot) {
    byte[] all = new byte[4096];
    slot.endpoint.readConfig(0, all);
    return all;
  }
}

package drowse.pcie;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.pcie.endpoint.Endpoint;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** MSI-X and INTx (PCI Express Base 5.0 §6.1). */
class InterruptsTest {
  private static final int ENABLE = 1 << 15;
  private static final int FUNCTION_MASK = 1 << 14;

  private final Slot slot = new Slot(true, true);
  private final Endpoint endpoint = slot.endpoint;

  @BeforeEach
  void becomeBusMaster() {
    slot.write(Slot.COMMAND, 2, Slot.BUS_MASTER);
  }

  @Test
  void msixIsSentOnlyWhileEnabled() {
    endpoint.signalMsix(1);
    slot.write(slot.msixControl(), 2, ENABLE);
    endpoint.signalMsix(64);
    assertThat(slot.messages).containsExactly(64);
  }

  @Test
  void aMaskedVectorIsPendingAndComesOnceWhenUnmasked() {
    slot.write(slot.msixControl(), 2, ENABLE);
    endpoint.writeMsix(Slot.MSIX_TABLE + 9 * 16 + 12, new byte[] {1, 0, 0, 0});
    endpoint.signalMsix(9);
    endpoint.signalMsix(9);
    endpoint.signalMsix(2);
    assertThat(slot.messages).containsExactly(2);
    assertThat(readMsix(0x3000)).isEqualTo(1 << 9);
    endpoint.writeMsix(Slot.MSIX_TABLE + 9 * 16 + 12, new byte[4]);
    assertThat(slot.messages).containsExactly(2, 9);
    assertThat(readMsix(0x3000)).isZero();
  }

  @Test
  void theTableStartsMaskedAndKeepsWhatIsWritten() {
    assertThat(readMsix(Slot.MSIX_TABLE + 64 * 16 + 12)).isOne();
    endpoint.writeMsix(
        Slot.MSIX_TABLE + 16, HexFormat.of().parseHex("0000e0fe0000000021430000ffffffff"));
    assertThat(readMsix(Slot.MSIX_TABLE + 16)).isEqualTo(0xfee0_0000);
    assertThat(readMsix(Slot.MSIX_TABLE + 24)).isEqualTo(0x4321);
    assertThat(readMsix(Slot.MSIX_TABLE + 28)).isOne();
    endpoint.writeMsix(0x3000, new byte[] {-1, -1, -1, -1});
    assertThat(readMsix(0x3000)).as("the pending bits are read-only").isZero();
  }

  @Test
  void theFunctionMaskD3hotAndBusMasteringEachHoldMessagesBack() {
    slot.write(slot.msixControl(), 2, ENABLE);
    assertHeldBack(slot.msixControl(), ENABLE | FUNCTION_MASK, ENABLE);
    assertHeldBack(slot.pmcsr(), 3, 0);
    assertHeldBack(Slot.COMMAND, 0, Slot.BUS_MASTER);
  }

  @Test
  void flrDropsPendingMessages() {
    slot.write(slot.msixControl(), 2, ENABLE | FUNCTION_MASK);
    endpoint.signalMsix(3);
    slot.write(slot.express() + 8, 2, 1 << 15);
    becomeBusMaster();
    slot.write(slot.msixControl(), 2, ENABLE);
    assertThat(slot.messages).isEmpty();
  }

  @Test
  void interruptDisableLowersThePinButNotTheStatusBit() {
    endpoint.setIntx(true);
    assertThat(slot.intx).isTrue();
    slot.write(Slot.COMMAND, 2, 1 << 10);
    assertThat(slot.intx).isFalse();
    assertThat(slot.read(0x06, 2) & 1 << 3).isNotZero();
    endpoint.setIntx(false);
    assertThat(slot.read(0x06, 2) & 1 << 3).isZero();
  }

  @Test
  void thePinIsLowInD3hotAndUnderMsix() {
    endpoint.setIntx(true);
    slot.write(slot.pmcsr(), 2, 3);
    assertThat(slot.intx).isFalse();
    slot.write(slot.pmcsr(), 2, 0);
    assertThat(slot.intx).isTrue();
    slot.write(slot.msixControl(), 2, ENABLE);
    assertThat(slot.intx).isFalse();
  }

  private void assertHeldBack(int register, int holding, int releasing) {
    slot.messages.clear();
    slot.write(register, 2, holding);
    endpoint.signalMsix(5);
    assertThat(slot.messages).isEmpty();
    slot.write(register, 2, releasing);
    assertThat(slot.messages).containsExactly(5);
  }

  private int readMsix(int offset) {
    byte[] data = new byte[4];
    endpoint.readMsix(offset, data);
    return LittleEndian.get(data, 0, 4);
  }
}

package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.testing.Request;
import org.junit.jupiter.api.Test;

/** When completions interrupt the host, and features 08h and 09h. */
class InterruptsTest extends DriveFixture {
  @Test
  void thePinIsHighUntilTheHostConsumesOrMasks() {
    int read = submitRead();
    passMillis(1);
    assertThat(bus.intx).isTrue();
    bus.writeRegister(0x0c, 1);
    passMicros(0);
    assertThat(bus.intx).isFalse();
    assertThat(bus.readRegister(0x10)).isOne();
    bus.writeRegister(0x10, 1);
    passMicros(0);
    assertThat(bus.intx).isTrue();
    io.await(read);
    passMicros(0);
    assertThat(bus.intx).isFalse();
  }

  @Test
  void aQueueWithoutInterruptsSendsNone() {
    enableMsix();
    long submissions = host.allocate(4096);
    long completions = host.allocate(4096);
    host.admin
        .run(new Request(0x05).pointers(completions, 0).dword(10, 3 << 16 | 2).dword(11, 1))
        .ok();
    host.admin
        .run(
            new Request(0x01)
                .pointers(submissions, 0)
                .dword(10, 3 << 16 | 2)
                .dword(11, 2 << 16 | 1))
        .ok();
    bus.msixSignals.clear();
    host.view(submissions, 64).putInt(FLUSH).putInt(1);
    bus.writeRegister(0x1010, 1);
    passMillis(1);
    assertThat(host.view(completions, 16).getInt(12)).isEqualTo(1 << 16);
    assertThat(bus.msixSignals).isEmpty();
  }

  @Test
  void coalescingWaitsForItsThreshold() {
    coalesce(3, 100);
    readOneBlock();
    readOneBlock();
    assertThat(bus.msixSignals).isEmpty();
    readOneBlock();
    assertThat(bus.msixSignals).containsExactly(1);
  }

  @Test
  void coalescingWaitsNoLongerThanItsTime() {
    coalesce(3, 10);
    readOneBlock();
    passMicros(999);
    assertThat(bus.msixSignals).isEmpty();
    passMicros(1);
    assertThat(bus.msixSignals).containsExactly(1);
  }

  @Test
  void theAdminQueueAndExemptVectorsAreNotCoalesced() {
    coalesce(3, 100);
    set(0x09, 1 << 16 | 1);
    readOneBlock();
    assertThat(bus.msixSignals).containsExactly(0, 1);
    assertThat(host.admin.run(Request.getFeature(0x09).dword(11, 1)).dword0()).isEqualTo(0x1_0001);
    assertThat(host.setFeature(0x09, 65).status()).isEqualTo(INVALID_FIELD);
  }

  private void coalesce(int entries, int hundredsOfMicros) {
    enableMsix();
    set(0x08, hundredsOfMicros << 8 | entries - 1);
    bus.msixSignals.clear();
  }
}

package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.testing.NvmeHost;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each preset shows the symptom that it is named for, and spares a host that avoids the cause. */
class FaultPresetsTest extends DriveFixture {
  @Test
  void deepSleepDropOff() {
    fault("deep-sleep-drop-off");
    assertThat(wakesFrom(3)).isTrue();
    assertThat(wakesFrom(4)).isFalse();
    bus.drive.reset();
    assertThat(csts()).isEqualTo(-1);
    assertThat(bus.readConfig(0, 4)).isEqualTo(-1);
    powerCycle();
    assertThat(wakesFrom(4)).as("only the first wake").isTrue();
  }

  @Test
  void deepSleepHang() {
    fault("deep-sleep-hang");
    for (int nap = 0; nap < 200; nap++) {
      assertThat(wakesFrom(3)).isTrue();
      if (!wakesFrom(4)) {
        assertThat(csts()).isOne();
        functionLevelReset();
        assertThat(status().faults().getFirst().active()).isTrue();
        powerCycle();
      }
    }
    assertThat(firings()).isBetween(35, 65);
  }

  @Test
  void randomRegisterLoss() {
    fault("random-register-loss");
    for (int read = 0; read < 20_000; read++) {
      int command = submitRead();
      passMillis(1);
      if (io.hasCompleted(command)) {
        io.await(command).ok();
      } else {
        bus.writeRegister(NvmeHost.CC, 0);
        assertThat(csts()).isEqualTo(-1);
        assertThat(bus.readConfig(0, 2)).isEqualTo(0xd05e);
        powerCycle();
      }
    }
    assertThat(firings()).isBetween(10, 30);
  }

  @Test
  void readyStuck() {
    fault("ready-stuck");
    bus.writeRegister(NvmeHost.CC, 0);
    assertThat(csts()).as("the probe's reset").isZero();
    restart();
    bus.writeRegister(NvmeHost.CC, 0);
    passSeconds(200);
    assertThat(csts()).isOne();
    powerCycle();
    bus.writeRegister(NvmeHost.CC, 0);
    assertThat(csts()).isZero();
  }

  @Test
  void deadAfterPowerCycle() {
    fault("dead-after-power-cycle");
    bus.drive.reset();
    restart();
    assertThat(wakesFrom(4)).isTrue();
    for (int cycle = 0; cycle < 2; cycle++) {
      bus.drive.powerOff("test");
      bus.drive.powerOn("test");
      assertThat(bus.readConfig(0, 4)).isEqualTo(-1);
    }
  }

  @Test
  void hostSleepHang() {
    fault("host-sleep-hang");
    assertThat(wakesFromApst()).isTrue();
    assertThat(wakesFrom(4)).isFalse();
    assertThat(csts()).isOne();
    restart();
    readOneBlock();
  }

  @Test
  void suspendQueueLoss() {
    fault("suspend-queue-loss");
    assertThat(wakesFromApst()).isTrue();
    assertThat(status().powerState()).as("asleep before the host asks").isEqualTo(4);
    set(0x02, 4);
    set(0x02, 0);
    assertThat(completes(io, submitRead())).isFalse();
    restart();
    readOneBlock();
  }

  @Test
  void configReadWake() {
    fault("config-read-wake");
    set(0x02, 4);
    csts();
    bus.writeConfig(0x3c, 1, 9);
    assertThat(status().powerState()).isEqualTo(4);
    bus.readConfig(0, 4);
    assertThat(status().powerState()).isZero();
  }

  @ParameterizedTest
  @CsvSource({"apst-rejected, 2", "apst-ignored, 0"})
  void apstIsAdvertisedButNeverRuns(String preset, int status) {
    fault(preset);
    powerCycle();
    assertThat(host.identifyController().get(265)).isOne();
    assertThat(host.setApst(10 << 8 | 4 << 3).status()).isEqualTo(status);
    passSeconds(1);
    assertThat(status().powerState()).isZero();
  }

  @Test
  void falseOverheat() {
    fault("false-overheat");
    assertThat(wakesFrom(4)).isTrue();
    assertThat(word(smart(), 1)).isEqualTo(273 + 84);
    assertThat(smart().get(0)).isEqualTo((byte) 2);
    restart();
    assertThat(wakesFrom(4)).isTrue();
    assertThat(smart().get(0)).isZero();
  }

  private boolean wakesFrom(int state) {
    set(0x02, state);
    return completes(io, submitRead());
  }

  private boolean wakesFromApst() {
    host.setApst(10 << 8 | 4 << 3).ok();
    passSeconds(1);
    assertThat(status().powerState()).isEqualTo(4);
    return completes(io, submitRead());
  }
}

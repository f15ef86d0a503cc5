package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.testing.Request;
import java.time.Duration;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

/** Feature 0Ch (NVMe 2.3 §8.1.18.2). */
class ApstTest extends DriveFixture {
  private static final int TO_PS3_AFTER_100_MS = 100 << 8 | 3 << 3;

  @Test
  void adminCommandsDoNotRestartTheIdleTime() {
    host.setApst(TO_PS3_AFTER_100_MS).ok();
    for (int i = 0; i < 10; i++) {
      smart();
      passMillis(10);
    }
    assertThat(bus.eventsOf(DriveEvent.StateChange.class))
        .containsExactly(new DriveEvent.StateChange(0, 3, DriveEvent.Cause.APST, 2_200_000));
  }

  @Test
  void itGoesOnFromAStateThatTheHostSet() {
    host.setApst(0, 0, 0, 0xff_ffff << 8 | 4 << 3).ok();
    set(0x02, 3);
    bus.drive.advance(Duration.ofMillis(0xff_fffe));
    assertThat(host.getFeature(0x02)).isEqualTo(3);
    passMillis(1);
    assertThat(host.getFeature(0x02)).isEqualTo(4);
  }

  @Test
  void aDisabledTableIsKeptButIdle() {
    byte[] table = Arrays.copyOf(new byte[] {3 << 3, 100}, 256);
    host.admin.run(host.withData(Request.setFeature(0x0c, 0), table)).ok();
    passSeconds(1);
    assertThat(host.getFeature(0x02)).isZero();
    assertThat(host.fetch(host.admin, Request.getFeature(0x0c), 256).array()).isEqualTo(table);
    assertThat(isEnabled()).isFalse();
  }

  @Test
  void aResetTurnsItOffUnlessItWasSaved() {
    host.setApst(TO_PS3_AFTER_100_MS).ok();
    restart();
    assertThat(isEnabled()).isFalse();
    byte[] table = Arrays.copyOf(new byte[] {3 << 3, 100}, 256);
    host.admin.run(host.withData(Request.setFeature(0x0c | SAVE, 1), table)).ok();
    restartServer();
    assertThat(isEnabled()).isTrue();
    passMillis(100);
    assertThat(host.getFeature(0x02)).isEqualTo(3);
  }

  @Test
  void itRestsInD3hotAndAfterAShutdown() {
    host.setApst(TO_PS3_AFTER_100_MS).ok();
    setDeviceState(3);
    passSeconds(1);
    setDeviceState(0);
    passMillis(10);
    host.shutDown();
    passSeconds(1);
    assertThat(bus.eventsOf(DriveEvent.StateChange.class)).isEmpty();
  }

  private boolean isEnabled() {
    return host.admin.run(host.withData(Request.getFeature(0x0c), new byte[256])).dword0() == 1;
  }
}

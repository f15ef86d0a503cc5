package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.QueuePair;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import java.time.Duration;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Transitions, APST and draw, on a hand-driven clock. */
class PowerStatesTest {
  private static final int POWER_MANAGEMENT = 0x02;
  private static final int READ = 0x02;

  private final DirectBus bus = new DirectBus(TestProfiles.full());
  private final NvmeHost host = new NvmeHost(bus).start();
  private final QueuePair io = host.createQueues(1, 16);

  @AfterEach
  void close() {
    bus.close();
  }

  @Test
  void aTransitionTakesTheOldExitPlusTheNewEntryLatency() {
    assertThat(microsTaken(() -> host.setFeature(POWER_MANAGEMENT, 4).ok())).isEqualTo(200 + 8_000);
    assertThat(microsTaken(() -> host.setFeature(POWER_MANAGEMENT, 3).ok()))
        .isEqualTo(12_000 + 2_000);
  }

  @Test
  void overlappingRequestsAddUp() {
    host.admin.submit(Request.setFeature(POWER_MANAGEMENT, 4));
    assertThat(microsTaken(() -> host.setFeature(POWER_MANAGEMENT, 1).ok()))
        .isEqualTo(8_200 + 12_100);
  }

  @Test
  void ioWakesTheDriveToItsLastOperationalStateButAdminCommandsDoNot() {
    host.setFeature(POWER_MANAGEMENT, 1).ok();
    host.setFeature(POWER_MANAGEMENT, 4).ok();
    host.identifyController();
    assertThat(host.getFeature(POWER_MANAGEMENT)).isEqualTo(4);

    // The read latency doubles, since this drive was given no host memory buffer.
    assertThat(microsTaken(this::readOneBlock)).isEqualTo(12_000 + 100 + 2 * 50);
    assertThat(host.getFeature(POWER_MANAGEMENT)).isEqualTo(1);
  }

  @Test
  void apstFollowsItsChainAndCountsIdleTimeFromTheLastIo() {
    host.setApst(100 << 8 | 3 << 3, 0, 0, 2000 << 8 | 4 << 3).ok();
    bus.pass(Duration.ofMillis(90));
    readOneBlock();
    bus.pass(Duration.ofMillis(99));
    assertThat(host.getFeature(POWER_MANAGEMENT)).isEqualTo(0);
    bus.pass(Duration.ofMillis(1));
    assertThat(host.getFeature(POWER_MANAGEMENT)).isEqualTo(3);
    bus.pass(Duration.ofMillis(2002));
    assertThat(host.getFeature(POWER_MANAGEMENT)).isEqualTo(3);
    bus.pass(Duration.ofMillis(1));
    assertThat(host.getFeature(POWER_MANAGEMENT)).isEqualTo(4);
  }

  @Test
  void energyIsDrawTimesTime() {
    host.setFeature(POWER_MANAGEMENT, 4).ok();
    long before = bus.drive.status().microjoules();
    bus.pass(Duration.ofHours(1));
    assertThat(bus.drive.status().microjoules() - before).isEqualTo(5_000L * 3600);
  }

  private void readOneBlock() {
    host.fetch(io, Request.blocks(READ, 0, 1), 512);
  }

  private long microsTaken(Runnable action) {
    long start = bus.now();
    action.run();
    return (bus.now() - start) / 1000;
  }
}

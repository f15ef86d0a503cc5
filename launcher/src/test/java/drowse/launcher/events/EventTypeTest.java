package drowse.launcher.events;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class EventTypeTest {
  @Test
  void knowsEveryCommandAndFeatureByTheDrivesName() {
    try (DirectBus bus = new DirectBus(TestProfiles.full())) {
      NvmeHost host = new NvmeHost(bus).start();
      for (int code = 0; code < 256; code++) {
        host.admin.run(Request.getFeature(code));
        host.admin.submit(new Request(code));
      }
      bus.pass(Duration.ofSeconds(1));

      assertThat(bus.eventsOf(DriveEvent.AdminCommand.class).stream().map(e -> e.name()).distinct())
          .containsExactlyInAnyOrderElementsOf(EventType.ADMIN.vocabulary(1).getFirst());
      assertThat(
              bus.eventsOf(DriveEvent.FeatureCommand.class).stream().map(e -> e.name()).distinct())
          .containsExactlyInAnyOrderElementsOf(EventType.SET_FEATURE.vocabulary(1).getFirst());
    }
  }
}

package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An event comes when the host could see its change, and no change comes without one. */
class VisibleEventsTest extends DriveFixture {
  @Test
  void aFatalFaultAndItsEndAreEvents() {
    bus.events.clear();
    fault("do=fatal,until=1s");
    passSeconds(2);
    assertThat(phases()).containsExactly(DriveEvent.Phase.FATAL, DriveEvent.Phase.READY);
  }

  @Test
  void aCureByResetIsNoReturnToReady() {
    bus.events.clear();
    fault("do=fatal,until=reset");
    bus.writeRegister(NvmeHost.CC, 0);
    passSeconds(1);
    assertThat(phases()).containsExactly(DriveEvent.Phase.FATAL);
  }

  @ParameterizedTest
  @ValueSource(strings = {"ready-stuck", "drop-off", "registers-dead"})
  void readyComesWhenCstsShowsIt(String effect) {
    bus.writeRegister(NvmeHost.CC, 0);
    fault("do=" + effect + ",until=2s");
    bus.events.clear();
    host.enable();
    passMillis(1999);
    assertThat(phases()).containsExactly(DriveEvent.Phase.ENABLED);
    passMillis(1);
    assertThat(phases()).containsExactly(DriveEvent.Phase.ENABLED, DriveEvent.Phase.READY);
  }

  @Test
  void anAsynchronousEventComesWhenItIsPosted() {
    set(0x0b, 0x02);
    int request = requestEvent();
    passMillis(1);
    fault("do=hang,until=2s");
    bus.drive.setTemperature(400);
    passSeconds(1);
    assertThat(bus.eventsOf(DriveEvent.AsyncEvent.class)).isEmpty();
    host.admin.await(request);
    assertThat(bus.eventsOf(DriveEvent.AsyncEvent.class)).hasSize(1);
  }

  @Test
  void keysThatNoCommandChangesHaveEventsToo() {
    set(0x25, 1 << 16 | 1);
    bus.drive.setAmbient(300);
    bus.writeConfig(host.capability(0x10) + 0x10, 2, 0);
    passSeconds(61);
    bus.drive.setMeasuring(true);
    bus.drive.reset();
    assertThat(bus.events.stream().map(DirectBus.Stamped::event))
        .containsSubsequence(
            new DriveEvent.TemperatureSet("ambient", 300),
            new DriveEvent.AspmChange(false),
            new DriveEvent.MeasurementEnded(),
            new DriveEvent.MeasurementSet(true),
            new DriveEvent.AspmChange(true));
  }

  private List<DriveEvent.Phase> phases() {
    return bus.eventsOf(DriveEvent.Lifecycle.class).stream()
        .map(DriveEvent.Lifecycle::phase)
        .toList();
  }
}

package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.HostRule;
import drowse.nvme.testing.Bus;
import drowse.nvme.testing.Request;
import java.nio.ByteBuffer;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Feature 0Dh (NVMe 2.3 §5.2.26.2.4); the drive wants at least 16 pages. */
class HostMemoryBufferTest extends DriveFixture {
  private static final long LIST = Bus.MEMORY_BASE + (8 << 20);
  private static final long BUFFER = LIST + 4096;

  @Test
  void aBufferIsReportedBackAndHalvesReadLatency() {
    assertThat(microsTaken(this::readOneBlock)).isEqualTo(100);
    assertThat(enable(1, 24, BUFFER, 16, BUFFER + (1 << 20), 8)).isZero();
    assertThat(microsTaken(this::readOneBlock)).isEqualTo(50);
    ByteBuffer attributes = host.fetch(host.admin, Request.getFeature(0x0d), 4096);
    assertThat(attributes.getInt(0)).isEqualTo(24);
    assertThat(attributes.getLong(4)).isEqualTo(LIST);
    assertThat(attributes.getInt(12)).isEqualTo(2);
    assertThat(isEnabled()).isTrue();
  }

  @Test
  void itMustBeDisabledOrResetBeforeItIsReturned() {
    set(0x0d, 0);
    assertThat(enable(1, 16, BUFFER, 16)).isZero();
    assertThat(enable(3, 16, BUFFER, 16)).isEqualTo(0x00c);
    set(0x0d, 0);
    assertThat(isEnabled()).isFalse();
    assertThat(enable(3, 16, BUFFER, 16)).isZero();
    restart();
    assertThat(isEnabled()).isFalse();
    assertThat(enable(3, 16, BUFFER, 16)).isZero();
  }

  @Test
  void aBadBufferIsRefused() {
    assertThat(enable(1, 15, BUFFER, 15)).as("too small").isEqualTo(INVALID_FIELD);
    assertThat(enable(1, 17, BUFFER, 16)).as("not its stated size").isEqualTo(INVALID_FIELD);
    assertThat(enable(1, 16)).as("no descriptor").isEqualTo(INVALID_FIELD);
    assertThat(enable(1, 16, BUFFER + 8, 16)).as("misaligned").isEqualTo(INVALID_FIELD);
    assertThat(enable(5, 16, BUFFER, 16)).as("a restriction").isEqualTo(INVALID_FIELD);
    assertThat(enable(1, 4096, BUFFER, 4096)).as("past the end of memory").isEqualTo(0x004);
    assertThat(isEnabled()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"disable", "shutdown", "reset", "work", "work after a pause"})
  void aBufferThatWasFreedIsNoticed(String occasion) {
    enable(1, 16, BUFFER, 16);
    host.view(BUFFER + 5 * 4096, 8).putLong(0);
    switch (occasion) {
      case "disable" -> set(0x0d, 0);
      case "shutdown" -> host.shutDown();
      case "reset" -> restart();
      default -> {
        if (!occasion.equals("work")) {
          bus.writeConfig(0x04, 2, 0x02);
          bus.writeConfig(0x04, 2, 0x06);
        }
        passSeconds(1);
        readOneBlock();
      }
    }
    assertThat(rulesBroken()).containsExactly(HostRule.HOST_MEMORY_CHANGED);
  }

  @Test
  void soIsAChangedListAndAChangedBufferThatIsReturned() {
    enable(1, 16, BUFFER, 16);
    host.view(LIST, 8).putLong(0);
    set(0x0d, 0);
    assertThat(rulesBroken()).hasSize(1);
    host.view(BUFFER, 8).putLong(0);
    enable(3, 16, BUFFER, 16);
    assertThat(rulesBroken()).hasSize(2).containsOnly(HostRule.HOST_MEMORY_CHANGED);
  }

  @ParameterizedTest
  @ValueSource(strings = {"disable", "shutdown", "reset", "no bus master"})
  void theHostMayReuseABufferThatTheDriveHasLetGo(String how) {
    enable(1, 16, BUFFER, 16);
    switch (how) {
      case "disable" -> set(0x0d, 0);
      case "shutdown" -> host.shutDown();
      case "reset" -> restart();
      default -> bus.writeConfig(0x04, 2, 0x02);
    }
    host.view(BUFFER, 8).putLong(0);
    restart();
    enable(1, 16, BUFFER, 16);
    assertThat(rulesBroken()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void itMustNotStayEnabledIntoASleep(boolean disabled) {
    enable(1, 16, BUFFER, 16);
    bus.drive.record(new DriveEvent.HostSleep("s2idle", true));
    if (disabled) {
      set(0x0d, 0);
      // A resume that outran the word of the sleep.
      enable(3, 16, BUFFER, 16);
    }
    bus.drive.machineAsleep();
    assertThat(rulesBroken())
        .isEqualTo(disabled ? List.of() : List.of(HostRule.HOST_MEMORY_IN_SLEEP));
  }

  private boolean isEnabled() {
    Request get = host.withData(Request.getFeature(0x0d), new byte[4096]);
    return (host.admin.run(get).ok().dword0() & 1) == 1;
  }

  /** Takes each descriptor as its address and its pages. */
  private int enable(int dword11, int pages, long... descriptors) {
    host.view(LIST, 4096).asLongBuffer().put(descriptors);
    return adminStatus(
        Request.setFeature(0x0d, dword11)
            .dword(12, pages)
            .qword(13, LIST)
            .dword(15, descriptors.length / 2));
  }
}

package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.testing.Result;
import org.junit.jupiter.api.Test;

/** Feature 24h (NVMe 2.3 §5.2.26.1.26). The drive idles at 1 W in PS0 and 0.8 W in PS1. */
class PowerThresholdTest extends DriveFixture {
  private static final int ENABLE = 1 << 31;
  private static final int ONE_WATT = 0x1_0000 | 10_000;

  @Test
  void itFiresOnceAtExactlyItsPowerAndReportingDisablesIt() {
    int request = requestEvent();
    set(0x24, ONE_WATT);
    assertThat(completes(host.admin, request)).as("disabled").isFalse();
    set(0x24, ENABLE | ONE_WATT + 1);
    assertThat(completes(host.admin, request)).as("just under").isFalse();
    set(0x24, ENABLE | ONE_WATT);
    assertThat(host.admin.await(request)).isEqualTo(new Result(request, 0, 0x204, ONE_WATT));
    assertThat(host.getFeature(0x24)).isEqualTo(ONE_WATT);
    assertThat(completes(host.admin, requestEvent())).isFalse();
  }

  @Test
  void withNoRequestOneEventWaitsWithItsFirstValue() {
    set(0x24, ENABLE | 0x2_0000 | 50);
    passSeconds(1);
    set(0x02, 1);
    passSeconds(3);
    assertThat(host.getFeature(0x24) & ENABLE).isNotZero();
    assertThat(host.admin.await(requestEvent()).dword1()).isEqualTo(ONE_WATT);
    assertThat(completes(host.admin, requestEvent())).isFalse();
  }

  @Test
  void aNewSetDropsTheWaitingEvent() {
    set(0x24, ENABLE | ONE_WATT);
    passSeconds(2);
    set(0x24, ENABLE | 0x2_0000 | 500);
    assertThat(completes(host.admin, requestEvent())).isFalse();
  }

  @Test
  void reportingLeavesTheSavedValueEnabled() {
    set(0x24 | SAVE, ENABLE | ONE_WATT);
    host.admin.await(requestEvent()).ok();
    restart();
    assertThat(host.admin.await(requestEvent()).dword0()).isEqualTo(0x204);
  }
}

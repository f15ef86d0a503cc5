package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.QueuePair;
import drowse.nvme.testing.Request;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Requests, masking and what a reset discards (NVMe 2.3 §5.2.2). */
class AsyncEventsTest extends DriveFixture {
  private static final int TEMPERATURE = 0x0002_0101;
  private static final int RETAIN = 1 << 15;

  @Test
  void fourRequestsMayWaitAndHoldNoCompletionSlots() {
    IntStream.range(0, 4).forEach(_ -> requestEvent());
    assertThat(host.admin.await(requestEvent()).status()).isEqualTo(0x105);
    IntStream.range(0, 40).forEach(_ -> host.getFeature(0x02));
    assertThat(host.admin.hasCompleted(2)).isFalse();
  }

  @Test
  void anEventComesOnlyIfEnabledAndEnablingReportsAConditionThatHolds() {
    int request = requestEvent();
    cross();
    assertThat(completes(host.admin, request)).isFalse();
    set(0x0b, 1 << 1);
    assertThat(host.admin.await(request).dword0()).isEqualTo(TEMPERATURE);
  }

  @Test
  void aTypeStaysMaskedUntilItsLogIsReadWithoutRetain() {
    set(0x0b, 1 << 1);
    cross();
    assertThat(host.admin.await(requestEvent()).dword0()).isEqualTo(TEMPERATURE);
    int request = requestEvent();
    host.fetch(host.admin, Request.getLog(0x02, 4).flags(10, RETAIN), 4);
    host.log(0x01, 64);
    cross();
    assertThat(completes(host.admin, request)).isFalse();
    smart();
    cross();
    assertThat(host.admin.await(request).dword0()).isEqualTo(TEMPERATURE);
  }

  @Test
  void aResetDropsRequestsSilentlyAndDiscardsEvents() {
    QueuePair before = host.admin;
    int dropped = requestEvent();
    passMicros(0);
    bus.writeRegister(NvmeHost.CC, 0);
    assertThat(completes(before, dropped)).isFalse();
    restart();
    set(0x0b, 1 << 1);
    cross();
    restart();
    assertThat(completes(host.admin, requestEvent())).isFalse();
  }

  @Test
  void aRecoveryWithNoRequestOutstandingIsDropped() {
    set(0x0b, 1 << 16);
    set(0x04, 2 << 22 | 340);
    bus.drive.setTemperature(340);
    bus.drive.setTemperature(330);
    assertThat(completes(host.admin, requestEvent())).isFalse();
  }

  @Test
  void aFormatToAnotherBlockSizeIsNoticedAndListedUntilTheListIsRead() {
    set(0x0b, 1 << 8);
    int request = requestEvent();
    host.admin.run(new Request(0x80).namespace(2).dword(10, 1)).ok();
    assertThat(host.admin.await(request).dword0()).isEqualTo(0x0004_0002);
    assertThat(adminStatus(Request.getLog(0x04, 8).dword(12, 2))).isEqualTo(INVALID_FIELD);
    assertThat(host.log(0x04, 8).getLong()).isEqualTo(2);
    assertThat(host.log(0x04, 8).getLong()).isZero();
  }

  /** Moves the threshold away, and then under the drive's temperature. */
  private void cross() {
    set(0x04, 400);
    set(0x04, 280);
  }
}

package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.testing.Bus;
import drowse.nvme.testing.Request;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;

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

package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.HostRule;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Bad doorbell writes, and shadow doorbells (NVMe 2.3 §3.3.1.2, §B.5). */
class DoorbellsTest extends DriveFixture {
  private static final int TAIL_1 = 8;
  private static final int HEAD_1 = 12;

  @ParameterizedTest
  @CsvSource({
    "0x1008, 16, 0x10100",
    "0x1008, -1, 0x10100",
    "0x100c, 16, 0x10100",
    "0x100c, 1, 0x10100",
    "0x1010, 1, 0x10000",
    "0x1208, 1, 0x10000"
  })
  void aBadWriteRaisesItsEventAndBreaksARuleOnce(int doorbell, int value, int event) {
    int request = requestEvent();
    bus.writeRegister(doorbell, value);
    assertThat(host.admin.await(request).ok().dword0()).isEqualTo(event);
    passSeconds(2);
    assertThat(rulesBroken()).containsExactly(HostRule.DOORBELL_MISUSE);
    assertThat(csts()).isOne();
  }

  @Test
  void shadowsCarryTheDoorbellsAndEventIndexesSayWhenToRing() {
    readOneBlock();
    long shadows = host.allocate(4096);
    long indexes = host.allocate(4096);
    host.admin.run(new Request(0x7c).pointers(shadows, indexes)).ok();
    ByteBuffer shadow = host.view(shadows, 4096);
    ByteBuffer index = host.view(indexes, 4096);

    for (int sent = 2; sent < 40; sent++) {
      int before = shadow.getInt(TAIL_1);
      int after = sent % 16;
      io.place(new Request(FLUSH).namespace(1));
      shadow.putInt(TAIL_1, after);
      assertThat((after - index.getInt(TAIL_1) - 1) & 0xffff)
          .as("an idle drive asks for a real ring")
          .isLessThan((after - before) & 0xffff);
      passMillis(1);
      assertThat(host.view(io.completions + before * 16L, 16).getShort(12))
          .isEqualTo((short) (sent - 1));
      shadow.putInt(HEAD_1, after);
    }
    assertThat(rulesBroken()).isEmpty();
  }

  @Test
  void aResetForgetsTheShadows() {
    host.admin.run(new Request(0x7c).pointers(NvmeHost.DATA + 8192, NvmeHost.DATA + 4096)).ok();
    restart();
    assertThat(completes(io, submitRead())).isTrue();
  }

  @Test
  void shadowsMustBeWholeMappedPages() {
    for (long bad : new long[] {0, NvmeHost.DATA + 8}) {
      assertThat(host.admin.run(new Request(0x7c).pointers(bad, NvmeHost.DATA)).status())
          .isEqualTo(INVALID_FIELD);
      assertThat(host.admin.run(new Request(0x7c).pointers(NvmeHost.DATA, bad)).status())
          .isEqualTo(INVALID_FIELD);
    }
  }
}

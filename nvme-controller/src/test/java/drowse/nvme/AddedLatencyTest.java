package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.power.AddedLatency;
import java.util.List;
import org.junit.jupiter.api.Test;

class AddedLatencyTest extends LaptopFixture {
  /** PS4 exit, PS0 entry, and L1.2 exit. */
  private static final long WAIT = 12_000_000 + 100_000 + 148_000;

  @Test
  void aCommandIsChargedTheLinksWakeAndTheDrivesOnce() {
    set(0x02, 4);
    passSeconds(1);
    io.await(submitRead());
    AddedLatency first = status().addedLatency();
    for (int i = 0; i < 98; i++) {
      io.await(submitRead());
    }

    assertThat(first.nanos()).isEqualTo(WAIT);
    assertThat(status().wakes()).isEqualTo(1);
    assertThat(status().addedLatency().p99Nanos()).as("one in 99").isEqualTo(WAIT);
    io.await(submitRead());
    assertThat(status().addedLatency().p99Nanos()).as("one in 100").isZero();
    assertThat(status().addedLatency().worstNanos()).isEqualTo(WAIT);
    assertThat(status().addedLatency().since(first)).isEqualTo(new AddedLatency(99, 0, List.of()));
  }
}

package drowse.launcher.vm;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.faults.Fault;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.QueuePair;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How long a guest that never powers off is waited for, on a hand-driven clock. */
class PowerOffTest {
  @AutoClose private final DirectBus bus = new DirectBus(TestProfiles.full());
  private final NvmeHost host = new NvmeHost(bus).start();
  private Duration waited = Duration.ZERO;

  @ParameterizedTest
  @CsvSource({"do=drop-off, 5", "do=extra-draw:1W, 75", "'do=slow:9x,until=1ms', 75"})
  void onlyAFaultInTheWayCutsTheWaitShort(String fault, long seconds) {
    bus.drive.addFault(Fault.parse(fault));
    assertThat(waitWhile(() -> {}).toSeconds()).isEqualTo(seconds);
  }

  @Test
  void writesKeepTheWaitAliveButNotForEver() {
    QueuePair io = host.createQueues(1, 8);
    Request write = Request.blocks(0x01, 0, 1).pointers(NvmeHost.DATA, 0);
    assertThat(waitWhile(() -> io.run(write).ok())).hasMinutes(10);
  }

  private Duration waitWhile(Runnable guest) {
    PowerOff.await(
        step -> {
          guest.run();
          bus.pass(step);
          waited = waited.plus(step);
          return false;
        },
        () -> List.of(bus.drive.status()),
        bus.drive::obstructsHost);
    return waited;
  }
}

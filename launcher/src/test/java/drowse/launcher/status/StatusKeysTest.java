package drowse.launcher.status;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.RecordWalk;
import drowse.nvme.DriveStatus;
import drowse.nvme.faults.Fault;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import drowse.pcie.LinkState;
import drowse.pcie.bridge.Firmware;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class StatusKeysTest {
  private final DriveProfile profile = TestProfiles.full();

  @Test
  void everyValueOfTheStatusIsInTheJson() {
    assertThat(
            RecordWalk.unprinted(
                DriveStatus.class, eventful(), status -> StatusJson.of(profile, status).toString()))
        .isEmpty();
  }

  @Test
  void everySingleValueHasAKey() {
    assertThat(RecordWalk.unprinted(DriveStatus.class, eventful(), this::allKeys))
        .allMatch(
            path ->
                path.matches(
                    "(accounts|linkAccounts|faults)\\..*|measurement\\.bins|guesses\\.byAccount|addedLatency.*commands"));
  }

  private String allKeys(DriveStatus status) {
    Moment now = new Moment(profile, status, 0, 0);
    return StatusKeys.rows()
        .filter(row -> row.key() != null)
        .map(row -> row.key().read(now, Since.START))
        .toList()
        .toString();
  }

  /** No list in it is empty. */
  private DriveStatus eventful() {
    try (DirectBus bus =
        new DirectBus(profile, new Firmware(LinkState.L1_2, false), (_, _, _) -> {})) {
      NvmeHost host = new NvmeHost(bus).start();
      host.setApst(100 << 8 | 3 << 3).ok();
      host.setFeature(0x25, 1).ok();
      bus.pass(Duration.ofSeconds(1));
      host.fetch(host.createQueues(1, 8), Request.blocks(0x02, 0, 1), 512);
      bus.writeRegister(0x1010, 1);
      bus.pass(Duration.ofSeconds(2));
      bus.drive.addFault(Fault.parse("do=temperature:84C"));
      return bus.drive.status();
    }
  }
}

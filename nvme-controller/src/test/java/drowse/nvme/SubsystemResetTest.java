package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.HostRule;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import org.junit.jupiter.api.Test;

class SubsystemResetTest extends DriveFixture {
  private static final int NSSR = 0x20;
  private static final int NVME = 0x4e56_4d65;
  private static final int NSSRO = 0x10;

  @Test
  void needsItsCapabilityAndItsKey() {
    assertThat(bus.readRegister(0x04) & 0x10).isEqualTo(0x10);
    bus.writeRegister(NSSR, Integer.reverseBytes(NVME));
    assertThat(csts()).isOne();
    assertThat(bus.readRegister(NSSR)).isZero();

    use(bare());
    assertThat(bus.readRegister(0x04) & 0x10).isZero();
    bus.writeRegister(NSSR, NVME);
    assertThat(csts()).isOne();
  }

  @Test
  void resetsTheControllerAndItsRegistersAndKeepsTheData() {
    byte[] data = noise(512);
    io.run(host.withData(Request.blocks(WRITE, 0, 1), data)).ok();
    set(0x02, 2);
    bus.writeRegister(NSSR, NVME);

    assertThat(csts()).isEqualTo(NSSRO);
    assertThat(bus.readRegister(NvmeHost.CC)).isZero();
    assertThat(bus.readRegister(0x24)).isZero();
    assertThat(bus.eventsOf(DriveEvent.Reset.class).getLast().kind())
        .isEqualTo(DriveEvent.ResetKind.SUBSYSTEM);
    restart();
    assertThat(host.getFeature(0x02)).isZero();
    assertThat(host.fetch(io, Request.blocks(READ, 0, 1), 512).array()).isEqualTo(data);
  }

  @Test
  void nssroStaysUntilTheHostClearsItOrThePowerGoes() {
    bus.writeRegister(NSSR, NVME);
    functionLevelReset();
    restart();
    bus.writeRegister(NvmeHost.CSTS, ~NSSRO);
    assertThat(csts()).isEqualTo(NSSRO | 1);
    bus.writeRegister(NvmeHost.CSTS, NSSRO);
    assertThat(csts()).isOne();

    bus.writeRegister(NSSR, NVME);
    powerCycle();
    assertThat(csts()).isOne();
  }

  @Test
  void aHostThatHasNotNoticedYetBreaksNoRule() {
    bus.writeRegister(NSSR, NVME);
    assertThat(completes(io, submitRead())).isFalse();
    powerCycle();
    assertThat(rulesBroken()).isEmpty();

    bus.writeRegister(NSSR, NVME);
    restart();
    powerCycle();
    assertThat(rulesBroken()).containsExactly(HostRule.POWER_LOSS_WITHOUT_SHUTDOWN);
  }

  @Test
  void curesAFaultThatAnFlrWould() {
    fault("do=fatal,until=flr");
    passMillis(1);
    assertThat(csts() & 2).isEqualTo(2);
    bus.writeRegister(NSSR, NVME);
    assertThat(csts()).isEqualTo(NSSRO);
  }
}

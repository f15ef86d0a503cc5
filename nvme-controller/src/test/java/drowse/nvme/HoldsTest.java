package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.HostRule;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A hold keeps one thing waiting, while the rest of the drive runs and judges the host. */
class HoldsTest extends LaptopFixture {
  @ParameterizedTest
  @ValueSource(strings = {"admin:0x0a", "get-feature:0x02"})
  void onlyTheCommandThatSetsItOffWaits(String trigger) {
    fault("do=hold-completion,on=" + trigger);
    int held = host.admin.submit(Request.getFeature(0x02));
    assertThat(completes(host.admin, held)).isFalse();
    host.getFeature(0x02);
    readOneBlock();
    assertThat(completes(host.admin, held)).isFalse();
    bus.drive.releaseHolds();
    host.admin.await(held).ok();
  }

  @ParameterizedTest
  @ValueSource(ints = {READ, FLUSH})
  void heldIoExcusesNoRule(int opcode) {
    fault("on=io,times=1,do=hold-completion,until=5s");
    int held = io.submit(Request.blocks(opcode, 0, 1).pointers(NvmeHost.DATA, 0));
    readOneBlock();
    assertThat(completes(io, held)).isFalse();
    setDeviceState(3);
    assertThat(rulesBroken()).containsExactly(HostRule.D3HOT_WITH_COMMANDS);
  }

  @Test
  void aResetDropsTheHeldCommand() {
    fault("on=io,times=1,do=hold-completion");
    assertThat(completes(io, submitRead())).isFalse();
    restart();
    bus.drive.releaseHolds();
    passSeconds(1);
    assertThat(host.view(io.completions, 16).getInt(12)).isZero();
    readOneBlock();
  }

  @ParameterizedTest
  @ValueSource(strings = {"enable", "register:cc", "register:AQA", "register"})
  void readyWaitsFromARegisterWrite(String trigger) {
    fault("times=1,do=hold-ready,until=2s,on=" + trigger);
    readOneBlock();
    assertThat(firings()).isZero();
    assertThat(microsTaken(host::start)).isBetween(2_000_000L, 2_001_000L);
  }

  @Test
  void aHostThatCutsAHeldShutdownShortIsBlamed() {
    fault("on=shutdown,do=hold-shutdown,until=3s");
    assertThat(microsTaken(host::shutDown)).isBetween(3_000_000L, 3_001_000L);
    restart();
    bus.writeRegister(NvmeHost.CC, NvmeHost.ENABLED | 1 << 14);
    bus.writeRegister(NvmeHost.CC, 0);
    assertThat(rulesBroken()).containsExactly(HostRule.SHUTDOWN_INTERRUPTED);
  }

  @Test
  void aHeldWakeKeepsIoAndTheRequestForItWaiting() {
    fault("do=hold-wake");
    readOneBlock();
    set(0x02, TestProfiles.STATES.size() - 1);
    int wake = host.admin.submit(Request.setFeature(0x02, 0));
    assertThat(completes(host.admin, wake)).isFalse();
    int read = submitRead();
    host.getFeature(0x02);
    assertThat(completes(io, read)).isFalse();
    bus.drive.releaseHolds();
    host.admin.await(wake).ok();
    io.await(read).ok();
  }

  @Test
  void aHeldLinkTrainsOnRelease() {
    fault("do=hold-link");
    assertThat(isLinkActive()).isTrue();
    host.shutDown();
    setRail(false);
    setRail(true);
    passSeconds(5);
    assertThat(isLinkActive()).isFalse();
    bus.drive.releaseHolds();
    passMicros(1);
    assertThat(isLinkActive()).isTrue();
  }
}

package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Failures that bug reports often show. */
class ReportedFailuresTest extends LaptopFixture {
  private static final int COMMAND = 0x04;
  private static final int MEMORY = 0x02;
  private static final int BUS_MASTER = 0x04;

  @Test
  void ioFailsWithTheChosenStatusUntilTheCure() {
    fault("do=status:0x286,until=1s");
    assertThat(io.await(submitRead()).status()).isEqualTo(0x286);
    host.getFeature(0x02);
    passSeconds(1);
    readOneBlock();
    assertThatThrownBy(() -> fault("do=status:0")).hasMessageContainingAll("no status", "0x286");
  }

  @ParameterizedTest
  @CsvSource({"reset, true", "flr, false"})
  void deadRegistersComeBackWhenTheFunctionIsEnabledAgain(String cure, boolean cured) {
    fault("do=registers-dead,until=" + cure);
    bus.writeConfig(COMMAND, 2, MEMORY | BUS_MASTER);
    bus.writeConfig(COMMAND, 2, MEMORY);
    assertThat(bus.readRegister(0x1c)).isEqualTo(-1);
    bus.writeConfig(COMMAND, 2, MEMORY | BUS_MASTER);
    assertThat(bus.readRegister(0x1c) != -1).isEqualTo(cured);
  }
}

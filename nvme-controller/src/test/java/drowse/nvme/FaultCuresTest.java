package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.testing.NvmeHost;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What ends a fault's effect, and what does not. */
class FaultCuresTest extends DriveFixture {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ,until=5s          | time clear
          ,until=reset       | disable flr bus-reset power-cycle clear
          ,until=flr         | flr bus-reset power-cycle clear
          ,until=power-cycle | power-cycle clear
          ''                 | power-cycle clear
          ,until=never       | clear
          """)
  void aDriveOffTheBusComesBackByExactlyItsCures(String until, String expected) {
    int deviceControl = host.capability(0x10) + 8;
    int powerControl = host.capability(0x01) + 4;
    Map<String, Runnable> remedies = new LinkedHashMap<>();
    remedies.put("time", () -> passSeconds(60));
    remedies.put(
        "d3hot",
        () -> {
          bus.writeConfig(powerControl, 2, 3);
          bus.writeConfig(powerControl, 2, 0);
        });
    remedies.put("disable", () -> bus.writeRegister(NvmeHost.CC, 0));
    remedies.put("flr", () -> bus.writeConfig(deviceControl, 2, 1 << 15));
    remedies.put("bus-reset", () -> bus.drive.reset());
    remedies.put(
        "power-cycle",
        () -> {
          bus.drive.powerOff("test");
          bus.drive.powerOn("test");
        });
    remedies.put("clear", () -> bus.drive.clearFaults());

    List<String> cures = new ArrayList<>();
    remedies.forEach(
        (name, remedy) -> {
          startFullDrive();
          fault("do=drop-off" + until);
          remedy.run();
          enableDecoding();
          if (csts() != -1) {
            cures.add(name);
            restart();
            readOneBlock();
          }
        });
    assertThat(String.join(" ", cures)).isEqualTo(expected);
  }

  @Test
  void theResetThatSetsOffAFaultDoesNotCureIt() {
    fault("on=reset,times=1,do=warning-stuck,until=reset");
    restart();
    assertThat(status().temperatureWarning()).isTrue();
    restart();
    assertThat(status().temperatureWarning()).isFalse();
  }

  @Test
  void anEffectLastsUntilTheLastFaultWithItIsCured() {
    fault("do=hang,until=1s");
    fault("do=hang,until=3s");
    assertThat(microsTaken(() -> host.getFeature(0x02))).isEqualTo(3_000_000);
  }

  @Test
  void clearingDisarmsFaultsThatHaveNotFired() {
    fault("on=in:ps0,for=1s,do=hang");
    fault("on=io,do=hang");
    bus.drive.clearFaults();
    passSeconds(2);
    readOneBlock();
    assertThat(firings()).isZero();
    assertThat(status().faults()).isEmpty();
  }

  @Test
  void eachFiringAndCureIsAnEvent() {
    String text = "on=io,do=slow:2x,until=reset";
    fault(text);
    readOneBlock();
    functionLevelReset();
    restart();
    readOneBlock();
    bus.drive.clearFaults();
    assertThat(bus.eventsOf(DriveEvent.class))
        .filteredOn(e -> e instanceof DriveEvent.FaultFired || e instanceof DriveEvent.FaultCured)
        .containsExactly(
            new DriveEvent.FaultFired(text, "slow"),
            new DriveEvent.FaultCured(text, "flr"),
            new DriveEvent.FaultFired(text, "slow"),
            new DriveEvent.FaultCured(text, "cleared"));
  }
}

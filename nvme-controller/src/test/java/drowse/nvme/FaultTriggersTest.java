package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import drowse.nvme.testing.Request;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** When a fault fires, and when it does not. */
class FaultTriggersTest extends DriveFixture {
  /** It changes nothing and is over at once, so every occurrence can fire. */
  private static final String HARMLESS = ",do=extra-draw:0,until=0";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          on=now                       | added
          on=enter:ps1                 | set-ps1 read set-ps1-again
          on=enter:1,by=host           | set-ps1 set-ps1-again
          on=enter:ps3,by=apst         | apst-ps3
          on=enter:last                | apst-ps4 set-ps4
          on=enter:last,by=apst        | apst-ps4
          on=enter:sleep               | apst-ps3 apst-ps4 set-ps4
          on=enter:sleep,by=host       | set-ps4
          on=enter:any                 | set-ps1 apst-ps3 apst-ps4 read set-ps1-again set-ps4
          on=enter:ps0                 |
          on=enter:ps2                 |
          on=leave:ps0                 | set-ps1
          on=leave:last                | read
          on=leave:last,by=apst        | read
          on=leave:last,by=host        |
          on=leave:sleep               | apst-ps4 read
          on=leave:ps1,by=host         | apst-ps3 set-ps4
          on=leave:any                 | set-ps1 apst-ps3 apst-ps4 read set-ps4
          on=in:ps3,for=50ms           | apst-ps4
          on=in:ps3,for=50ms,by=host   |
          on=in:ps3,for=101ms          |
          on=d3hot-exit                | d0
          on=shutdown                  | shutdown
          on=reset                     | disable flr bus-reset
          on=power-on                  | power-on
          on=admin                     | identify get-02 set-ps1 set-apst set-ps1-again set-ps4
          on=admin:0x06                | identify
          on=io                        | read flush
          on=io:2                      | read
          on=set-feature               | set-ps1 set-apst set-ps1-again set-ps4
          on=set-feature:0x0c          | set-apst
          on=get-feature               | get-02
          on=get-feature:0x0c          |
          """)
  void aTriggerFiresAtExactlyItsOwnStepsOfALife(String trigger, String expected) {
    Map<String, Runnable> life = new LinkedHashMap<>();
    life.put("added", () -> fault(trigger + HARMLESS));
    life.put("identify", host::identifyController);
    life.put("get-02", () -> host.getFeature(0x02));
    life.put("set-ps1", () -> set(0x02, 1));
    life.put("set-apst", () -> host.setApst(0, 10 << 8 | 3 << 3, 0, 100 << 8 | 4 << 3).ok());
    life.put("apst-ps3", () -> passMillis(20));
    life.put("apst-ps4", () -> passMillis(200));
    life.put("read", this::readOneBlock);
    life.put("flush", () -> io.run(new Request(FLUSH).namespace(1)).ok());
    life.put("set-ps1-again", () -> set(0x02, 1));
    life.put("set-ps4", () -> set(0x02, 4));
    life.put("d3hot", () -> setDeviceState(3));
    life.put("d0", () -> setDeviceState(0));
    life.put("shutdown", host::shutDown);
    life.put("disable", host::start);
    life.put("flr", this::functionLevelReset);
    life.put("flr-while-disabled", this::functionLevelReset);
    life.put("enable", host::start);
    life.put("bus-reset", bus.drive::reset);
    life.put("power-off", () -> bus.drive.powerOff("test"));
    life.put("power-on", () -> bus.drive.powerOn("test"));

    List<String> fired = new ArrayList<>();
    life.forEach(
        (name, step) -> {
          int before = firings();
          step.run();
          passMicros(0);
          IntStream.range(before, firings()).forEach(_ -> fired.add(name));
        });
    assertThat(String.join(" ", fired)).isEqualTo(expected == null ? "" : expected);
  }

  @ParameterizedTest
  @CsvSource({"config, 1, 2", "config-read, 1, 1", "config-write, 0, 1"})
  void configTriggersTellReadsFromWritesAndIgnoreTheBar(String on, int afterRead, int afterWrite) {
    fault("on=" + on + HARMLESS);
    readOneBlock();
    csts();
    assertThat(firings()).isZero();
    bus.readConfig(0, 4);
    assertThat(firings()).isEqualTo(afterRead);
    bus.writeConfig(0x3c, 1, 9);
    assertThat(firings()).isEqualTo(afterWrite);
  }

  @Test
  void timeInAStateCountsFromArrivalAndFiresOnceAStay() {
    host.admin.submit(Request.setFeature(0x02, 4));
    passMicros(200);
    fault("on=in:ps4,for=1s" + HARMLESS);
    passMicros(8_000 + 999_999);
    assertThat(firings()).isZero();
    passMicros(1);
    assertThat(firings()).isOne();
    passSeconds(5);
    assertThat(firings()).isOne();

    readOneBlock();
    set(0x02, 4);
    passSeconds(1);
    assertThat(firings()).isEqualTo(2);
  }

  @Test
  void aDriveWithoutPowerIsInNoState() {
    fault("on=in:any,for=1s" + HARMLESS);
    bus.drive.powerOff("test");
    fault("on=in:ps0,for=1s" + HARMLESS);
    passSeconds(5);
    assertThat(firings()).isZero();
    bus.drive.powerOn("test");
    passSeconds(1);
    assertThat(firings()).isEqualTo(2);
  }

  @Test
  void aPowerLimitMovesTheDriveUnnoticedAndStatesKeepTheProfilesNumbers() {
    fault("on=leave:ps0" + HARMLESS);
    fault("on=enter:ps2" + HARMLESS);
    limit(0x2_0000 | 400).ok();
    assertThat(firings()).isZero();
    set(0x02, 1);
    assertThat(status().faults()).map(DriveStatus.FaultStatus::firings).containsExactly(0L, 1L);
  }

  @Test
  void afterSkipsOccurrencesAndTimesEndsThem() {
    assertThat(readsThatFire("after=2,times=3", 10)).containsExactly(3, 4, 5);
  }

  @Test
  void aChancePicksItsShareAndTheSameOnesForTheSameSeed() {
    List<Integer> picked = readsThatFire("chance=10%", 1000);
    assertThat(picked).hasSizeBetween(70, 130);
    assertThat(readsThatFire("chance=0.1,seed=1", 1000)).isEqualTo(picked);
    assertThat(readsThatFire("chance=10%,seed=2", 1000)).isNotEqualTo(picked);
    assertThat(readsThatFire("chance=10%,times=2", 1000)).isEqualTo(picked.subList(0, 2));
    assertThat(readsThatFire("chance=0%", 100)).isEmpty();
  }

  @Test
  void aFaultThatHoldsDoesNotFireAgain() {
    fault("on=io,do=extra-draw:1W,until=1s");
    readOneBlock();
    passMillis(900);
    readOneBlock();
    passMillis(100);
    assertThat(status().faults().getFirst())
        .extracting("firings", "active")
        .containsExactly(1L, false);
    readOneBlock();
    assertThat(firings()).isEqualTo(2);
  }

  @Test
  void aStateThatTheDriveLacksAndASixtyFifthFaultAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> fault("on=enter:ps5,do=hang"))
        .withMessageContaining("names PS5, but the drive's last state is PS4");
    IntStream.range(0, 64).forEach(_ -> fault("on=shutdown,do=hang"));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> fault("do=hang"))
        .withMessageContaining("at most 64");
    readOneBlock();
  }

  private List<Integer> readsThatFire(String narrowing, int reads) {
    bus.drive.clearFaults();
    fault("on=io," + narrowing + HARMLESS);
    List<Integer> fired = new ArrayList<>();
    for (int read = 1; read <= reads; read++) {
      readOneBlock();
      if (status().faults().getFirst().firings() > fired.size()) {
        fired.add(read);
      }
    }
    return fired;
  }
}

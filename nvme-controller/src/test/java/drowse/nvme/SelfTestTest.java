package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.DriveEvent.SelfTestKind;
import drowse.nvme.events.DriveEvent.SelfTestOutcome;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The test drive takes a minute for a short test and ten for an extended one. */
class SelfTestTest extends DriveFixture {
  private static final int SHORT = 1;
  private static final int EXTENDED = 2;
  private static final int ABORT = 0xf;
  private static final int ALL = -1;

  @Test
  void isAdvertisedAndServedOnlyWithItsCapability() {
    ByteBuffer identify = host.identifyController();
    assertThat(word(identify, 256) & 0x10).isEqualTo(0x10);
    assertThat(identify.getInt(316)).isEqualTo(1 << 16 | 10);
    assertThat(host.log(0x05, 4096).getInt(0x14 * 4)).isOne();
    assertThat(host.log(0x00, 1024).getInt(0x06 * 4)).isOne();

    use(bare());
    assertThat(word(host.identifyController(), 256) & 0x10).isZero();
    assertThat(host.identifyController().getInt(316)).isZero();
    assertThat(command(SHORT, 0)).isEqualTo(0x001);
    assertThat(adminStatus(Request.getLog(0x06, 564))).isEqualTo(0x109);
  }

  @ParameterizedTest
  @CsvSource({"1, 60", "2, 600"})
  void takesItsTimeAndShowsItsProgress(int code, int seconds) {
    start(code, ALL);
    passSeconds(seconds / 4);
    assertThat(progress()).containsExactly(code, 25);
    passMillis(seconds * 750L - 1);
    assertThat(progress()).containsExactly(code, 99);
    assertThat(results()).isEmpty();

    passMillis(1);
    assertThat(progress()).containsExactly(0, 0);
    assertThat(results()).containsExactly(code << 4);
  }

  @Test
  void refusesABadCodeABadNamespaceAndASecondTest() {
    IntStream.of(0, 3, 0xe).forEach(code -> assertThat(command(code, 0)).isEqualTo(INVALID_FIELD));
    assertThat(command(SHORT, 3)).isEqualTo(INVALID_NAMESPACE);
    assertThat(progress()).containsExactly(0, 0);

    start(SHORT, 2);
    assertThat(command(SHORT, 1)).isEqualTo(0x11d);
    assertThat(command(EXTENDED, 0)).isEqualTo(0x11d);
    assertThat(progress()).containsExactly(SHORT, 0);
  }

  @Test
  void theAbortCodeEndsATestAndIsHarmlessWithoutOne() {
    start(EXTENDED, 1);
    assertThat(command(ABORT, 0)).isZero();
    assertThat(command(ABORT, 0)).isZero();
    passSeconds(700);

    assertThat(results()).containsExactly(0x21);
    assertThat(bus.eventsOf(DriveEvent.SelfTestStarted.class))
        .containsExactly(new DriveEvent.SelfTestStarted(SelfTestKind.EXTENDED, 1));
    assertThat(bus.eventsOf(DriveEvent.SelfTestEnded.class))
        .containsExactly(
            new DriveEvent.SelfTestEnded(SelfTestKind.EXTENDED, SelfTestOutcome.ABORTED));
  }

  @ParameterizedTest
  @CsvSource({
    "1, 1, true",
    "1, 2, false",
    "1, -1, true",
    "-1, 2, true",
    "-1, -1, true",
    "0, -1, false"
  })
  void aFormatAbortsATestOfItsNamespace(int tested, int formatted, boolean aborts) {
    start(EXTENDED, tested);
    assertThat(adminStatus(new Request(0x80).namespace(formatted).dword(10, 9))).isEqualTo(0x10a);
    assertThat(results()).isEmpty();

    host.admin.run(new Request(0x80).namespace(formatted)).ok();
    passSeconds(600);
    assertThat(results()).containsExactly(aborts ? 0x24 : 0x20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"controller", "flr", "subsystem", "power", "server"})
  void aResetAbortsAShortTestAndAnExtendedOneResumes(String how) {
    start(SHORT, 0);
    interrupt(how);
    assertThat(results()).containsExactly(0x12);

    start(EXTENDED, 0);
    passSeconds(300);
    interrupt(how);
    assertThat(progress()).containsExactly(EXTENDED, 50);
    passSeconds(300);
    assertThat(results()).containsExactly(0x20, 0x12);
  }

  @Test
  void wakesTheDriveDrawsActivePowerAndLetsItSleepAfterwards() {
    host.setApst(100 << 8 | 3 << 3).ok();
    passSeconds(1);
    start(SHORT, 0);
    passSeconds(1);
    long before = status().microjoules();
    passSeconds(58);
    assertThat(status().microjoules() - before).isEqualTo(58 * 5_000_000L);

    passMillis(1099);
    assertThat(host.getFeature(0x02)).isZero();
    passMillis(1);
    assertThat(bus.eventsOf(DriveEvent.StateChange.class))
        .extracting(DriveEvent.StateChange::cause)
        .containsExactly(DriveEvent.Cause.APST, DriveEvent.Cause.SELF_TEST, DriveEvent.Cause.APST);
  }

  @Test
  void waitsWhileTheHostKeepsTheDriveFromWorking() {
    start(EXTENDED, 0);
    passSeconds(60);
    set(0x02, 4);
    long before = status().microjoules();
    passSeconds(1000);
    assertThat(status().microjoules() - before).isEqualTo(1000 * 5_000L);
    set(0x02, 0);

    setDeviceState(3);
    passSeconds(1000);
    setDeviceState(0);
    passMillis(10);
    host.shutDown();
    passSeconds(1000);
    restart();
    assertThat(progress()).containsExactly(EXTENDED, 10);
    passSeconds(540);
    assertThat(results()).containsExactly(0x20);
  }

  @Test
  void keepsTheLatestTwentyResultsWithTheirHours() {
    for (int hour = 0; hour < 22; hour++) {
      start(SHORT, 0);
      passSeconds(3600);
    }
    restartServer();

    ByteBuffer log = host.log(0x06, 564);
    assertThat(results()).hasSize(20).containsOnly(0x10);
    assertThat(IntStream.range(0, 20).filter(i -> log.getLong(8 + 28 * i) != 21 - i)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "results, 1 0",
    "results, 3 0 0",
    "results, 1 3 0",
    "in-progress, 2 0",
    "in-progress, 0 0 0"
  })
  void aDamagedStateIsRefused(String key, String numbers) {
    RetainedState state = bus.drive.retain();
    state.put(
        "self-test." + key, Stream.of(numbers.split(" ", -1)).mapToLong(Long::parseLong).toArray());

    assertThatThrownBy(
            () ->
                new DirectBus(
                    TestProfiles.full(), DoorbellMode.TRAPPED, state, DirectBus.memoryDisk()))
        .hasMessageContaining("self-test." + key);
  }

  private void interrupt(String how) {
    switch (how) {
      case "flr" -> functionLevelReset();
      case "subsystem" -> bus.writeRegister(0x20, 0x4e56_4d65);
      case "power" -> powerCycle();
      case "server" -> restartServer();
      default -> bus.writeRegister(0x14, 0);
    }
    restart();
  }

  private int command(int code, int namespace) {
    return host.admin.run(new Request(0x14).namespace(namespace).dword(10, code)).status();
  }

  private void start(int code, int namespace) {
    assertThat(command(code, namespace)).isZero();
  }

  /** The current operation and its percentage. */
  private List<Integer> progress() {
    ByteBuffer log = host.log(0x06, 564);
    return List.of((int) log.get(0), (int) log.get(1));
  }

  /** The status byte of each entry in use. */
  private List<Integer> results() {
    ByteBuffer log = host.log(0x06, 564);
    return IntStream.range(0, 20)
        .mapToObj(i -> (int) log.get(4 + 28 * i))
        .filter(s -> s != 0xf)
        .toList();
  }
}

package drowse.launcher.profile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.nvme.profile.DriveProfile;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each row gives keys of [timing], with a semicolon for a line end. */
class TimingKeysTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2.3 | ready-timeout="auto"                          | 10  | 1 | 10
          1.4 | ready-timeout="auto"                          | 10  | 0 | 0
          2.3 | start-up="200 s"                              | 255 | 1 | 401
          2.3 | start-up="200 s";ready-timeout="127.5 s"      | 255 | 1 | 401
          2.3 | ready-timeout="30 s"                          | 60  | 1 | 60
          1.4 | ready-timeout="500 ms"                        | 1   | 0 | 0
          2.3 | media-ready-timeout="20 s"                    | 40  | 1 | 40
          2.3 | media-ready-timeout="5 min"                   | 255 | 1 | 600
          2.3 | media-ready-timeout="none"                    | 10  | 0 | 0
          2.3 | ready-timeout="9 s";media-ready-timeout="0 s" | 18  | 1 | 0
          """)
  void theRegistersShowTheTimeouts(String version, String keys, int to, int crms, int crto) {
    DriveProfile profile = read(false, version, keys);

    assertThat(ProfileReader.read(ProfileWriter.write(profile), "again", _ -> {}))
        .isEqualTo(profile);
    try (DirectBus bus = new DirectBus(profile)) {
      assertThat(bus.readRegister(0x00) >>> 24).isEqualTo(to);
      assertThat(bus.readRegister(0x04) >>> 27).isEqualTo(crms);
      assertThat(bus.readRegister(0x68)).isEqualTo(crto);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          short-self-test="5 s"      | 1 | 5   | 10
          extended-self-test="3 min" | 2 | 180 | 3
          """)
  void aSelfTestTakesTheGivenTime(String keys, int code, int seconds, short edstt) {
    try (DirectBus bus = new DirectBus(read(true, "2.3", keys))) {
      NvmeHost host = new NvmeHost(bus).start();

      assertThat(host.identifyController().getShort(316)).isEqualTo(edstt);
      host.admin.run(new Request(0x14).dword(10, code)).ok();
      bus.pass(Duration.ofSeconds(seconds).minusMillis(1));
      assertThat(host.log(0x06, 564).get(0)).isEqualTo((byte) code);
      bus.pass(Duration.ofMillis(1));
      assertThat(host.log(0x06, 564).get(0)).isZero();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2.3 | ready-timeout="700 ms"                        | is not a multiple of 500 ms
          2.3 | ready-timeout="128 s"                         | limit of 127.5 s
          2.3 | ready-timeout="none"                          | timing.ready-timeout: 'none'
          2.3 | media-ready-timeout="10 h"                    | limit of 32767.5 s
          2.3 | start-up="2 s";ready-timeout="2 s"            | ready-timeout (2 s) should cover start-up and the slowest wake (2.02 s)
          2.3 | media-ready-timeout="0 s"                     | media-ready-timeout (0 us) should cover
          2.3 | ready-timeout="9 s";media-ready-timeout="8 s" | should equal timing.media-ready-timeout
          2.3 | media-ready-timeout="none"                    | should be reported from NVMe 2.0
          1.4 | media-ready-timeout="5 s"                     | should be "none" before NVMe 2.0
          2.3 | short-self-test="121 s"                       | is outside 1 ms to 2 min
          2.3 | short-self-test="0 s"                         | is outside 1 ms to 2 min
          2.3 | extended-self-test="90 s"                     | is not a whole number of minutes
          2.3 | extended-self-test="0 min"                    | is not a whole number of minutes
          """)
  void aBadValueGetsItsCause(String version, String keys, String cause) {
    assertThatThrownBy(() -> read(true, version, keys)).hasMessageContaining(cause);
  }

  private static DriveProfile read(boolean strict, String version, String keys) {
    String text =
        "extends='laptop';strict=%s;identity.version='%s';[timing];%s"
            .formatted(strict, version, keys);
    return ProfileReader.read(text.replace(';', '\n'), "test.toml", _ -> {});
  }
}

package drowse.nvme.text;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class UnitsTest {
  @ParameterizedTest
  @CsvSource({
    "0, PT0S",
    "7ns, PT0.000000007S",
    "5 us, PT0.000005S",
    "5 \u00b5s, PT0.000005S",
    "5\u03bcs, PT0.000005S",
    "' 1.2\u00a0ms ', PT0.0012S",
    "90s, PT90S",
    "5m, PT5M",
    "0.5 min, PT30S",
    "2h, PT2H",
    "30d, P30D"
  })
  void readsTimes(String text, Duration expected) {
    assertThat(Units.duration(text)).isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource({
    "4.6 W, 4.6 J, 4600000",
    "0.1mW, 0.1mJ, 100",
    "3 uW, 3 uJ, 3",
    "2000W, 2kJ, 2000000000"
  })
  void readsPowerAndEnergyExactly(String power, String energy, long millionths) {
    assertThat(Units.microwatts(power)).isEqualTo(millionths);
    assertThat(Units.microjoules(energy)).isEqualTo(millionths);
  }

  @ParameterizedTest
  @CsvSource({
    "512, 512",
    "512 B, 512",
    "4k, 4096",
    "4 kB, 4000",
    "256M, 268435456",
    "1.5 GiB, 1610612736",
    "3200 MB, 3200000000",
    "2T, 2199023255552"
  })
  void sizesAreBinaryUnlessTheyEndInAPlainB(String text, long bytes) {
    assertThat(Units.bytes(text)).isEqualTo(bytes);
  }

  @ParameterizedTest
  @CsvSource({"70C, 343", "25.5 °C, 298.5", "-40 C, 233", "343K, 343"})
  void celsiusIsKelvinLessAWhole273(String text, double kelvin) {
    assertThat(Units.kelvin(text)).isEqualTo(kelvin);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "W", "5", "-1 W", "4,6 W", "1.2.3 W", "1e3 W", "5 MW", "5 ms", "5 W W"})
  void whatIsNotAPowerGetsAnExample(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Units.microwatts(text))
        .withMessage("'" + text + "' is not a power such as 4.6W");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.5 ns", "9223372036854775808 ns", "106752 d"})
  void nothingIsRoundedOrWrapped(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Units.duration(text))
        .withMessageContaining("too large or too finely divided");
  }

  @ParameterizedTest
  @CsvSource({
    "70, not a temperature",
    "70 F, not a temperature",
    "-274C, outside",
    "65536K, outside"
  })
  void aTemperatureNeedsItsUnitAndMustFitNvme(String text, String cause) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Units.kelvin(text))
        .withMessageContaining(cause);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0 ms, 0 W, 0 J",
    "999, 999 ns, 999 uW, 999 uJ",
    "1000, 1 us, 1 mW, 1 mJ",
    "12350, 12.4 us, 12.4 mW, 12.4 mJ",
    "4600000, 4.6 ms, 4.6 W, 4.6 J",
    "1234000000, 1.23 s, 1234 W, 1.23 kJ"
  })
  void printsThreeSignificantDigits(long value, String time, String power, String energy) {
    assertThat(Units.formatNanos(value)).isEqualTo(time);
    assertThat(Units.formatMicrowatts(value)).isEqualTo(power);
    assertThat(Units.formatMicrojoules(value)).isEqualTo(energy);
  }
}

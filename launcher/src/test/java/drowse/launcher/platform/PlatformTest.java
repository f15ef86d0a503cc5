package drowse.launcher.platform;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlatformTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      plain                                | plain
      Laptop, D3cold , aspm = L1.1         | laptop,d3cold,aspm=l1.1
      laptop,aspm=off,osc=denied,storage-d3 | laptop,storage-d3,osc=denied,aspm=off
      """)
  void readsAndPrints(String typed, String printed) {
    assertThat(Platform.parse(typed)).hasToString(printed).isEqualTo(Platform.parse(printed));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      labtop                  | did you mean 'laptop'
      plain,d3cold            | 'd3cold' needs 'laptop'
      laptop,aspm=l2          | unknown option 'aspm=l2'; known: storage-d3
      laptop,aspm=l1,aspm=off | given twice
      """)
  void namesTheCause(String typed, String cause) {
    assertThatThrownBy(() -> Platform.parse(typed)).hasMessageContaining(cause);
  }

  @Test
  void aScenarioKeepsItsPlatformAndGainsOptions() {
    Platform header = Platform.parse("laptop,d3cold,aspm=l1");
    assertThat(header.with(Platform.parse("laptop,storage-d3")))
        .hasToString("laptop,storage-d3,d3cold,aspm=l1");
    assertThat(header.with(Platform.PLAIN)).isEqualTo(header);
    assertThat(Platform.PLAIN.with(header)).isEqualTo(Platform.PLAIN);
  }
}

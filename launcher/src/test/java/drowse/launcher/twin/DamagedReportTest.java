package drowse.launcher.twin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.launcher.BadInputException;
import drowse.nvme.profile.PowerState;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.apache.commons.text.StringEscapeUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class DamagedReportTest {
  private final Imports imports = new Imports();

  @Property(seed = "5", tries = 400)
  void anyMixOfDamageGivesTheSameProfile(
      @ForAll Sample sample, @ForAll @Size(max = 6) Set<Damage> damage, @ForAll boolean utf16) {
    String damaged = Damage.apply(damage, sample.text());
    byte[] bytes = damaged.getBytes(utf16 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8);
    Imports imported = new Imports();
    String toml = imported.toml(bytes);
    String clean = imports.toml(sample.text());
    // Wrapping that fills the model's line exactly looks just like a terminal's break.
    if (imported.warnings.stream().anyMatch(w -> w.endsWith("could be '" + Sample.MODEL + "'"))) {
      assertThat(withoutNames(toml)).as(damaged).isEqualTo(withoutNames(clean));
    } else {
      assertThat(toml).as(damaged).isEqualTo(clean);
    }
  }

  private static String withoutNames(String toml) {
    return toml.replaceAll("(?m)^(name|model) = .*", "");
  }

  @Property(seed = "6", tries = 150)
  void aTerminalMayBreakLinesAtAnyColumn(
      @ForAll Sample sample, @ForAll @IntRange(min = 30, max = 80) int width) {
    String folded = sample.text().replaceAll("(.{" + width + "})(?=.)", "$1\n");
    assertThat(imports.toml(folded)).as(folded).isEqualTo(imports.toml(sample.text()));
  }

  /** In each form, %1$d is the line's number and %2$s its text. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "%6d\t%s\n",
        "%d:%s\n",
        "%4d   │ %s\n",
        "+%2$s\n",
        " * %2$s\n",
        "» %2$s\n",
        "node01: %2$s\n",
        "test-1  | %2$s\n",
        "[2024-03-03T09:14:07.%03dZ] %s\n",
        "[12:01] <user> %2$s\n",
        "%2$s^M\n",
        "%2$s \\\n",
        "%2$-100s│\n",
        "\u200e%2$s\u200e\n",
        "%2$s<br/>",
        "<div>%2$s</div>",
        "%2$s\u2028"
      })
  void anyMarginOrLineEndGivesTheSameProfile(String form) {
    for (Sample sample : Sample.values()) {
      List<String> lines = sample.text().lines().toList();
      String framed =
          IntStream.range(0, lines.size())
              .mapToObj(i -> form.formatted(i + 1, lines.get(i)))
              .collect(Collectors.joining());
      assertThat(imports.toml(framed)).as(framed).isEqualTo(imports.toml(sample.text()));
    }
  }

  @Test
  void spacesMayGroupDigitsWhileTheColumnsAreApart() {
    String clean = Sample.SMARTCTL.text();
    String grouped = clean.replace("1176000", "1 176 000").replace("25300", "25\u00a0300");

    assertThat(imports.toml(grouped)).isEqualTo(imports.toml(clean));
    assertThatThrownBy(() -> imports.toml(grouped.replaceAll(" +", " ")))
        .hasMessageContaining("ps3 has more numbers than columns");
  }

  @ParameterizedTest
  @EnumSource
  void aRawMailIsDecoded(Sample sample) {
    String encoded =
        sample
            .text()
            .replace("=", "=3D")
            .replace(" \n", "=20\n")
            .replace("\n", "\n=\n\n")
            .replaceAll("(.{70}[^=\n]{3})(?=.)", "$1=\n");
    assertThat(imports.toml("Content-Transfer-Encoding: quoted-printable\n\n" + encoded))
        .isEqualTo(imports.toml(sample.text()));
  }

  @ParameterizedTest
  @EnumSource
  void aScriptMayLogItAsOneString(Sample sample) {
    String logged = "{\"stdout\": \"" + StringEscapeUtils.escapeJava(sample.text()) + "\"}";
    assertThat(imports.toml(logged)).isEqualTo(imports.toml(sample.text()));
  }

  @ParameterizedTest
  @EnumSource(names = {"ID_CTRL_2", "SMARTCTL"})
  void aScriptMayLogItAsAListOfLines(Sample sample) {
    String logged =
        sample
            .text()
            .lines()
            .map(line -> "    \"" + StringEscapeUtils.escapeJava(line) + "\"")
            .collect(Collectors.joining(",\n", "{\"output\": [\n", "\n]}"));
    assertThat(imports.toml(logged)).isEqualTo(imports.toml(sample.text()));
  }

  @ParameterizedTest
  @EnumSource
  void theTableAloneGivesTheSameStates(Sample sample) {
    String table = sample.isJson() ? "[\n" + sample.table() + "]" : sample.table();
    assertThat(imports.twin(table).states()).isEqualTo(imports.twin(sample.text()).states());
  }

  /** Wherever the text stops, it is refused or every row that it gives is the true one. */
  @ParameterizedTest
  @EnumSource
  void aTruncatedTableIsNeverMisread(Sample sample) {
    String table = sample.isJson() ? "[\n" + sample.table() + "]" : sample.table();
    List<PowerState> whole = imports.twin(table).states();
    int refused = 0;
    for (int length = 0; length < table.length(); length++) {
      try {
        List<PowerState> states = imports.twin(table.substring(0, length)).states();
        assertThat(states)
            .as(table.substring(0, length))
            .isEqualTo(whole.subList(0, states.size()));
      } catch (BadInputException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(table.length() / 3);
  }

  @Property(seed = "7", tries = 500)
  void garbledBytesGiveATwinOrARefusalThatNamesTheFile(@ForAll Sample sample, @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] bytes = seed % 4 == 0 ? Sample.binary() : sample.text().getBytes(StandardCharsets.UTF_8);
    for (int i = random.nextInt(40); i >= 0; i--) {
      bytes[random.nextInt(bytes.length)] =
          random.nextBoolean()
              ? (byte) random.nextInt('0', '9' + 1)
              : (byte) random.nextInt(1, 256);
    }
    try {
      assertThat(imports.twin(bytes).states()).isNotEmpty();
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith("report").hasMessageNotContaining("identity.");
    }
  }
}

package drowse.launcher.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.launcher.BadInputException;
import drowse.nvme.events.HostRule;
import drowse.nvme.faults.Fault;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioHeaderTest {
  private static final String EVERY_SETTING =
      """
      #!/bin/sh
      # SPDX-License-Identifier: GPL-2.0
      # Wakes within 50 µs at 40 °C.
      # Note: this line is prose, as is https://example.org/a.
      # profile: "datacenter"
      # pci-id: 2646:2263

      # append: a=1 b="x y"
      #append:c=2   # why
      # tools: fio, ext4 vfat
      # Timeout : 90
      # expect-warning: ^WARNING: .* # 1
      # expect_rule: queue-misuse, doorbell-misuse
      echo µ
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "UTF-8, false, LF",
    "UTF-8, true, CRLF",
    "UTF-8, false, CR",
    "UTF-16LE, true, CRLF",
    "UTF-16BE, false, LF",
    "windows-1252, false, CRLF"
  })
  void readsEverySettingHoweverTheFileWasSaved(String charset, boolean marked, String lineEnd)
      throws IOException {
    String text = EVERY_SETTING.replace("\n", lineEnd.replace("CR", "\r").replace("LF", "\n"));
    Path file =
        Files.writeString(
            folder.resolve("s.sh"), (marked ? "\ufeff" : "") + text, Charset.forName(charset));

    Scenario source = new ScenarioFile("s", "s.sh", file, false).read();

    assertThat(source.text()).isEqualTo(EVERY_SETTING);
    ScenarioHeader header = source.header();
    assertThat(header.description()).isEqualTo("Wakes within 50 µs at 40 °C.");
    Trial trial = runner().plan(source);
    assertThat(trial.drive().profile().name()).isEqualTo("datacenter");
    assertThat(header.options()).contains("--pci-id=2646:2263");
    assertThat(trial.settings().append()).containsExactly("a=1 b=\"x y\"", "c=2");
    assertThat(trial.settings().tools()).containsExactly("fio", "ext4", "vfat");
    assertThat(trial.settings().timeout()).isEqualTo(Duration.ofSeconds(90));
    assertThat(header.warnings()).map(Pattern::pattern).containsExactly("^WARNING: .* # 1");
    assertThat(header.rules()).containsExactly(HostRule.QUEUE_MISUSE, HostRule.DOORBELL_MISUSE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          "# timout: 1m"               | 1 | did you mean 'timeout'?
          "# Faults: x"                | 1 | did you mean 'fault'?
          "# expect warnings: x"       | 1 | did you mean 'expect-warning'?
          "# colour: mine"             | 1 | known: profile,
          "# kernel: mine"             | 1 | give --kernel on the command line
          "# qemu-arg: -s"             | 1 | give --qemu-arg on the command line
          "# image: disk"              | 1 | give --image on the command line
          "# share: /"                 | 1 | give --share on the command line
          "# cpus: 0"                  | 1 | from 1 to 255
          "true;# cpus: 2"             | 2 | must come before the first command
          "#;# profile:"               | 2 | 'profile' has no value
          "# timeout: 1;# timeout: 2"  | 2 | 'timeout' is given twice
          "# timeout: soon"            | 1 | soon
          "# fault=on=nw,do=hang"      | 1 | nw
          "# Faults = ready-stuck"     | 1 | did you mean 'fault'?
          "# --cpus=none"              | 1 | from 1 to 255
          "# fault on=io,do=hung"      | 1 | hung
          "# drive: --image=/etc/x"    | 1 | not for a header
          "# drive: --sise 1G"         | 1 | --sise
          "# root: /"                  | 1 | not for a header
          "true;#fault=ready-stuck"    | 2 | must come before the first command
          "# pci-id: 12"               | 1 | 12
          "# fault: nonesuch"          | 1 | nonesuch
          "# expect-warning: ("        | 1 | bad regular expression
          "# expect-rule: queue-misus" | 1 | did you mean 'queue-misuse'?
          "set -e;# append: quiet"     | 2 | must come before the first command
          """)
  void namesTheLineAndTheCause(String lines, int line, String cause) {
    assertThatThrownBy(() -> ScenarioHeader.parse(lines.replace(';', '\n'), "s.sh"))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith("s.sh:" + line + ": ")
        .hasMessageContaining(cause);
  }

  @Test
  void aFileWithNoCommandsCannotPass() throws IOException {
    Path file = Files.writeString(folder.resolve("s.sh"), "# Only a plan.\n\n");
    assertThatThrownBy(new ScenarioFile("s", "s.sh", file, false)::read)
        .hasMessage("s.sh: the scenario has no commands");
  }

  @ParameterizedTest
  @CsvSource({
    "laptop, laptop",
    "labtop, labtop",
    "own.toml, /suite/own.toml",
    "/else/own, /else/own"
  })
  void aProfileFileIsRelativeToTheScenario(String given, String meant) {
    Scenario scenario =
        Scenario.of("s", "s.sh", Path.of("/suite"), "# profile: " + given + "\ntrue");
    assertThat(scenario.options()).containsExactly("--profile=" + meant);
  }

  @Test
  void theCommandLineWinsOverAHeaderAndJoinsItsLists() {
    Scenario scenario =
        scenario("# cpus: 2;# memory: 2G;# append: a=1;# fault=on=now,do=fatal;true");
    Trial trial =
        runner("--cpus", "3", "--append", "a=2", "--fault", "deep-sleep-drop-off").plan(scenario);
    assertThat(trial.settings().cpus()).isEqualTo(3);
    assertThat(trial.settings().memoryMebibytes()).isEqualTo(2048);
    assertThat(trial.settings().append()).containsExactly("a=1", "a=2");
    assertThat(trial.drive().faults())
        .map(Fault::text)
        .containsExactly("on=now,do=fatal", "deep-sleep-drop-off");
  }

  @Test
  void onlyABuiltInScenarioOverridesTheAspmPolicyThatAKernelWasBuiltWith() throws IOException {
    Path file = Files.writeString(folder.resolve("s.sh"), "# append: a=1\ntrue");
    Runner runner = runner("--append", "b=2");
    assertThat(runner.plan(new ScenarioFile("s", "s", file, true).read()).settings().append())
        .containsExactly("pcie_aspm.policy=default", "a=1", "b=2");
    assertThat(runner.plan(new ScenarioFile("s", "s", file, false).read()).settings().append())
        .containsExactly("a=1", "b=2");
  }

  @Test
  void aSymptomNeedsItsKnownFailureAndIsNotTakenFromProse() {
    assertThatThrownBy(() -> scenario("# known-symptom: lost;true"))
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith("'known-symptom' needs a 'known-failure'");
    assertThat(scenario("# Known symptom: it is lost;true").header().description())
        .isEqualTo("Known symptom: it is lost");
  }

  @Test
  void anOptionsNameInProseIsNoSetting() {
    ScenarioHeader header =
        scenario("# Memory: the drive borrows some;# Size: 1G;true;# cpus: all of them").header();
    assertThat(header.description()).isEqualTo("Memory: the drive borrows some");
    assertThat(header.options()).containsExactly("--size=1G");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fault = ", "Fault=", "--fault ", "--fault=", "fault "})
  void aSettingMayBeWrittenAsAnOption(String start) {
    String lines =
        "# --size is left alone;# Append data;# " + start + "ready-stuck;true;# timeout=5";
    assertThat(scenario(lines).header().options()).containsExactly("--fault=ready-stuck");
  }

  /** A pattern that went back over the blanks would not finish. */
  @ParameterizedTest
  @ValueSource(strings = {"echo%sx", "# a%sx;true", "#%sx;true", "# tools: a%sb;true", "%sx"})
  void readsALineOfAMillionBlanks(String form) {
    assertThat(runner().plan(scenario(form.formatted(" ".repeat(1_000_000)))).scenario().text())
        .hasSizeGreaterThan(1_000_000);
  }

  private Scenario scenario(String lines) {
    return Scenario.of("s", "s.sh", folder, lines.replace(';', '\n'));
  }

  private Runner runner(String... options) {
    return new Runner(List.of(options), folder, argument -> argument, _ -> {});
  }
}

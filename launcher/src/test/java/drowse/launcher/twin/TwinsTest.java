package drowse.launcher.twin;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.profile.ProfileTable;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.ReadyTimeouts;
import drowse.nvme.profile.SelfTestTimes;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.profile.Timing;
import drowse.nvme.text.Names;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class TwinsTest {
  private static final String REPORT = Sample.ID_CTRL_2.text();
  private static final String LSPCI =
      "01:00.0 Non-Volatile memory controller [0108]: Example NV-7 [%s] (rev 03)\n";

  private final Imports imports = new Imports();

  @Test
  void hasTheOriginalsIdentityTableAndCapabilities() {
    DriveProfile twin = imports.twin(REPORT);
    assertThat(twin.identity())
        .isEqualTo(
            new Identity(
                0x1e2f,
                0xd05e,
                0x1b4c,
                Sample.MODEL,
                "EX0123456789",
                "EX1.04b",
                0xa1b2,
                18,
                0x10400));
    assertThat(ProfileTable.render(twin).replaceAll(" +", " "))
        .contains(
            """
             PS0 yes 8.25 W 0 us 10 us 0 0 0 0 0.3100 W 7.10 W 2
             PS1 yes 4.10 W 30 us 45 us 1 0 2 3 0.29 W 3.80 W 2
             PS2 no 0.0620 W 2100 us 7400 us 2 3 1 0 0.0450 W - -
             PS3 no 0.0033 W 1176000 us 25300 us 3 3 3 3 - - -
            """,
            "warning 78 C, critical 83 C, managed from 30 C to 76 C");
    assertThat(twin.timing())
        .isEqualTo(new Timing(100_000, 500_000, ReadyTimeouts.USUAL, SelfTestTimes.USUAL));
    assertThat(twin.storage()).isEqualTo(new StorageTraits(1, 512, 256 << 10, 64 << 20, 8 << 20));
    assertThat(
            twin.capabilities().stream().sorted().map(Names::of).collect(Collectors.joining(" ")))
        .isEqualTo(
            "apst permissive-mode timestamp save-and-select thermal-management namespace-notices"
                + " effects-log log-offsets write-cache compare deallocate format interrupt-coalescing self-test");
  }

  @ParameterizedTest
  @EnumSource(names = {"ID_CTRL_RAW", "ID_CTRL_1", "JSON_PACKED", "JSON_SPLIT"})
  void everyFormOfNvmeCliGivesTheSameDrive(Sample sample) {
    assertThat(imports.twin(sample.text())).isEqualTo(imports.twin(REPORT));
  }

  @Test
  void binaryGivesTheSameTable() {
    DriveProfile twin = imports.twin(Sample.binary());
    assertThat(twin.states()).isEqualTo(imports.twin(REPORT).states());
    assertThat(twin.identity().model()).isEqualTo(Sample.MODEL);
  }

  @Test
  void smartctlGivesAllButIdlePower() {
    DriveProfile twin = imports.twin(Sample.SMARTCTL.text());
    assertThat(imports.twin(Sample.SMARTCTL_JSON.text())).isEqualTo(twin);
    assertThat(twin.identity()).isEqualTo(imports.twin(REPORT).identity());
    assertThat(twin.states())
        .usingRecursiveComparison()
        .ignoringFields("idlePower", "draw.idleMicrowatts", "draw.activeMicrowatts")
        .isEqualTo(imports.twin(REPORT).states());
  }

  @Test
  void undoesSmartctlsScalingOfActivePowerByTheWorkload() {
    PowerState state =
        imports.twin(Sample.SMARTCTL.text().replace("  7.10W", "0.0710W")).states().getFirst();
    assertThat(state.activePower().microwatts()).isEqualTo(7_100_000);
    assertThat(state.activeWorkload()).isEqualTo(1);
  }

  @Test
  void oneDriveMayAppearTwiceAndFromBothTools() {
    String thread = Damage.apply(Set.of(Damage.QUOTED), REPORT) + Sample.SMARTCTL.text() + REPORT;
    assertThat(imports.twin(thread)).isEqualTo(imports.twin(REPORT));
  }

  @Test
  void marksWhatIsAssumedAndNothingElse() {
    String toml = imports.toml(REPORT.replaceAll("(?m)^(apsta|wctemp|fr) .*\n", ""));
    assertThat(
            toml.lines()
                .filter(line -> line.endsWith("# assumed"))
                .map(line -> line.replaceAll(" .*", "")))
        .containsOnly(
            ("default-state firmware device-id idle-draw read-speed write-speed read-latency write-latency apst"
                    + " bandwidth-reporting interrupt-coalescing aspm no-soft-reset d3hot-draw ambient"
                    + " kelvin-per-watt time-constant warning sensors block-size l0-draw l1-draw l1-1-draw"
                    + " clock-draw idle-time latency-tolerance subsystem-reset ready-timeout"
                    + " media-ready-timeout short-self-test extended-self-test")
                .split(" "));
    assertThat(toml).containsPattern("apst = true +# assumed");
  }

  @Test
  void hasASelfTestOnlyIfTheOriginalDoesAndTakesItsTime() {
    assertThat(imports.twin(REPORT.replace("oacs      : 0x17", "oacs      : 0x7")).capabilities())
        .doesNotContain(Capability.SELF_TEST, Capability.SUBSYSTEM_RESET);
    assertThat(imports.twin(REPORT.replace("hctma ", "edstt     : 35\nhctma ")).timing().selfTest())
        .isEqualTo(new SelfTestTimes(SelfTestTimes.USUAL.shortMicros(), 35));
  }

  @Test
  void hasNvme23FeaturesOnlyIfTheOriginalDoes() {
    assertThat(imports.twin(Sample.ID_CTRL_1.table()).capabilities())
        .doesNotContain(
            Capability.POWER_LIMIT, Capability.POWER_MEASUREMENT, Capability.BANDWIDTH_REPORTING);
    assertThat(
            imports.twin(REPORT.replace("ctratt    : 0x2", "ctratt    : 0x300000")).capabilities())
        .contains(Capability.POWER_LIMIT, Capability.POWER_MEASUREMENT);
  }

  @Test
  void keepsOdditiesWithAWarning() {
    String odd =
        Sample.ID_CTRL_1
            .table()
            .replace("8.25W", "0.00W")
            .replace("rrt:3", "rrt:9")
            .replace("exlat:25300", "exlat:-1");
    DriveProfile twin = imports.twin(odd);
    assertThat(twin.states().getFirst().maxPower().microwatts()).isZero();
    assertThat(twin.states().getFirst().draw()).isEqualTo(new PowerState.Draw(0, 0));
    assertThat(twin.states().getLast().ranks().readThroughput()).isEqualTo(9);
    assertThat(twin.states().getLast().exitMicros()).isEqualTo(0xffff_ffffL);
    assertThat(String.join("\n", imports.warnings))
        .contains(
            "report:1: ps0.max-power is zero",
            "report:3: ps1.max-power (4.10 W) should not",
            "report:7: ps3.rrt");
  }

  @Test
  void keepsALongStartUpUnlessNoHostWouldWait() {
    assertThat(imports.twin(REPORT.replace("0x186a0", "0x989680")).timing().startUpMicros())
        .isEqualTo(10_000_000);
    assertThat(imports.warnings).anyMatch(warning -> warning.contains("the full 10 s to start up"));
    assertThat(imports.twin(REPORT.replace("0x186a0", "0xffffffff")).timing().startUpMicros())
        .isEqualTo(100_000);
    assertThat(imports.warnings).anyMatch(warning -> warning.contains("no host waits"));
  }

  @Test
  void assumesTheFieldsThatGrepLeftOutOfEveryRow() {
    String toml = imports.toml(REPORT.replaceAll("(?m)^ .*\n", ""));
    assertThat(toml)
        .contains("exit-latency = \"25.3 ms\"\nrrt = 3\n")
        .containsPattern("rwt = 3 +# assumed");
    assertThat(imports.warnings)
        .anyMatch(warning -> warning.contains("every row lacks its last fields"));
  }

  @Test
  void warnsOfAFieldThatItCannotRead() {
    assertThat(imports.toml(REPORT.replace(": 351", ": hot")))
        .containsPattern("warning = .*# assumed");
    assertThat(imports.warnings)
        .anyMatch(warning -> warning.matches("report:22: wctemp is ignored.*"));
  }

  @Test
  void asksForThePciIdUntilItIsGiven() {
    imports.toml(REPORT);
    assertThat(imports.warnings).singleElement().asString().contains("--pci-id");
    imports.warnings.clear();
    String listing = LSPCI.formatted("144d:a808") + LSPCI.formatted("1e2f:0007");
    assertThat(imports.twin(listing + REPORT).identity().deviceId()).isEqualTo(7);
    assertThat(imports.warnings).isEmpty();
  }

  @Test
  void doesNotChooseBetweenTwoPciIds() {
    String listing = LSPCI.formatted("1e2f:0007") + LSPCI.formatted("1e2f:0008");
    assertThat(imports.toml(listing + REPORT)).containsPattern("device-id = 0xd05e +# assumed");
    assertThat(imports.warnings).anyMatch(warning -> warning.contains("1e2f:0007 or 1e2f:0008"));
  }
}

package drowse.launcher.twin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.nvme.profile.DriveProfile;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reports among other people's words and other tools' output. */
class ThreadsTest {
  private static final String REPORT = Sample.ID_CTRL_1.text();
  private static final String TABLE = Sample.ID_CTRL_1.table();
  private static final String SMARTCTL = Sample.SMARTCTL.text();

  private final Imports imports = new Imports();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "\n\nIts states\n\n",
        "\nIts states\n",
        "\n$ tail out\n",
        "\nme@box:~$ tail out\n",
        "  <- mine\n",
        " # mine\n",
        " (the new one)\n",
        "    this is it\n"
      })
  void whatFollowsAModelIsNoPartOfIt(String after) {
    assertThat(imports.twin("mn : EX 7" + after + TABLE).identity().model()).isEqualTo("EX 7");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Notebook Model Number: N14\nEC Firmware Version: 0.9\n",
        "Model Number: N14\nFirmware Version: 0.9\n$ sudo smartctl -c /dev/nvme0\n",
        "Hub:\n  Device ID: 12\n  Serial Number: H1\n  Firmware Version: 0.9\n"
      })
  void anotherDevicesLabelsAreNotTheDrives(String other) {
    String table = "Supported Power States\n" + Sample.SMARTCTL.table();
    assertThat(imports.toml(other + table)).isEqualTo(imports.toml(table));
    assertThat(imports.toml(other + SMARTCTL + other)).isEqualTo(imports.toml(SMARTCTL));
  }

  @Test
  void aShortReplyUnderTheModelIsNoWrappedLine() {
    String report = REPORT.replace(Sample.MODEL, "EX 7 with a name\nAgreed");
    assertThat(imports.twin(report).identity().model()).isEqualTo("EX 7 with a name");
  }

  @Test
  void aDoubtfulNameIsNeverTakenOrDroppedInSilence() {
    imports.toml("Model Number: N14\n\nThe drive has:\n" + Sample.SMARTCTL.table());
    imports.toml("mn : Диск\n" + TABLE);
    assertThat(String.join("\n", imports.warnings)).contains("check that 'N14'", "mn is ignored");
  }

  @Test
  void aLoneLabelCountsAfterSmartctlsCommand() {
    String paste = "$ smartctl -i /dev/nvme0 | grep Model\nModel Number: EX 7\n$ cat t\n" + TABLE;
    assertThat(imports.twin(paste).identity().model()).isEqualTo("EX 7");
    imports.toml(paste.replace("smartctl", "laptop-info"));
    assertThat(imports.warnings).anyMatch(warning -> warning.contains("'EX 7' is not taken"));
  }

  @Test
  void aDriveMayComeAgainWithAnotherSerialOrFirmware() {
    String clean = imports.toml(REPORT);
    assertThat(imports.toml(REPORT.replace("456789", "XXXXXX") + REPORT)).isEqualTo(clean);
    assertThat(imports.toml(REPORT.replace("456789", "******") + REPORT)).isEqualTo(clean);
    assertThat(imports.toml(REPORT + REPORT.replace("456789", "456780"))).isEqualTo(clean);
    assertThat(imports.toml(REPORT + REPORT.replace("1.04b", "1.05"))).isEqualTo(clean);
    assertThat(imports.warnings).anyMatch(w -> w.matches(".*'EX1.05'.*twin has 'EX1.04b'"));
  }

  @ParameterizedTest
  @EnumSource
  void severalDrivesAreListedAndOneIsPicked(Sample sample) {
    String second = sample.text().replace("1024GB", "2048GB").replace("7400", "7500");
    String both = sample.text() + second;
    assertThatThrownBy(() -> imports.toml(both))
        .hasMessageContainingAll("--pick N", "1  " + Sample.MODEL, "2048GB, firmware EX1.04b, 4");
    imports.options = new ImportOptions(null, 2, false);
    assertThat(imports.toml(both)).isEqualTo(new Imports().toml(second));
    imports.options = new ImportOptions(null, 3, false);
    assertThatThrownBy(() -> imports.toml(both)).hasMessageContaining("there is no drive 3");
  }

  @Test
  void remarksMayStandInAndAfterATable() {
    String clean = imports.toml(REPORT);
    String row = Sample.ID_CTRL_1.row(2);
    for (String remark : new String[] {" <== here\n", " is odd\n", "\n\nWhy: so slow?\n\n"}) {
      assertThat(imports.toml(REPORT.replace(row, row.replace("\n", remark)))).isEqualTo(clean);
    }
    for (String half : row.split("\n", -1)) {
      assertThat(imports.toml(REPORT + "\nYou wrote:\n> " + half + "\n")).isEqualTo(clean);
    }
    assertThat(imports.toml(REPORT + "> ps 2 : mp:0.0620W non-op\nIt takes 4 - 4.50W.\n"))
        .isEqualTo(clean);
    assertThat(imports.warnings).allMatch(warning -> warning.contains("--pci-id"));
  }

  @ParameterizedTest
  @EnumSource(names = {"ID_CTRL_2", "SMARTCTL"})
  void missingRowsAreAssumedAloud(Sample sample) {
    String last = sample.row(2) + "\n" + sample.row(3) + "\n";
    assertThat(imports.toml(last + "[snip]\n")).containsPattern("ps1]\nmax-power.*# assumed");
    assertThat(String.join("\n", imports.warnings))
        .contains("no row for ps0 to ps1", "rows after ps3 may be missing");
    imports.options = new ImportOptions(null, null, true);
    assertThat(imports.toml(sample.row(0) + "\n" + last))
        .containsPattern("ps1]\nmax-power = \"8.25 W\" +# assumed");
  }

  @ParameterizedTest
  @EnumSource
  void aTableIsAssumedOnlyWhenAsked(Sample sample) {
    String report = sample.text().replace(sample.table(), "");
    assertThatThrownBy(() -> imports.toml(report)).hasMessageContaining("--assume-table");
    imports.options = new ImportOptions(null, null, true);
    DriveProfile twin = imports.twin(report);
    assertThat(twin.identity()).isEqualTo(imports.twin(sample.text()).identity());
    assertThat(twin.states().getLast().operational()).isFalse();
    assertThat(imports.toml(report).lines().filter(line -> line.startsWith("max-power")))
        .isNotEmpty()
        .allMatch(line -> line.endsWith("# assumed"));
    assertThatThrownBy(() -> imports.toml("hello")).hasMessageContaining("names an NVMe drive");
  }

  @Test
  void readsAttachmentsAndOneOfEachAlternative() {
    String mail =
        """
        From me@example.org Mon Mar  3 09:14:07 2025
        Content-Type: multipart/mixed; boundary=out

        --out
        Content-Type: multipart/alternative; boundary=in

        --in

        See the file.
        --in
        Content-Type: text/html

        <p>mn : <i>garbled</i></p>
        --in--
        --out
        Content-Type: application/octet-stream
        Content-Transfer-Encoding: base64

        %s
        --out--
        """
            .formatted(
                Base64.getMimeEncoder().encodeToString(REPORT.getBytes(StandardCharsets.UTF_16)));
    String clean = imports.toml(REPORT);
    assertThat(imports.toml(mail + "\n" + mail)).isEqualTo(clean);
    assertThat(imports.toml("Content-Transfer-Encoding: base64\n\n" + REPORT)).isEqualTo(clean);
  }

  @Test
  void readsFreeBsd() {
    String report =
        """
        Controller Capabilities/Features
        Vendor ID:                   1e2f
        Subsystem Vendor ID:         1b4c
        Serial Number:               EX0123456789
        Model Number:                %s
        Firmware Version:            EX1.04b
        IEEE OUI Identifier:         b2 a1 00
        Controller ID:               0x0012
        Version:                     1.4.0

        Power States Supported: 4
         0:  8.2500W    0.000ms   0.010ms  0  0  0  0  0.3100W  7.1000W 2
         1:  4.1000W    0.030ms   0.045ms  1  0  2  3  0.2900W  3.8000W 2
         2:  0.0620W*   2.100ms   7.400ms  2  3  1  0  0.0450W  0.0000W 0
         3:  0.0033W*1176.000ms  25.300ms  3  3  3  3  0.0000W  0.0000W 0
        """
            .formatted(Sample.MODEL);
    DriveProfile twin = imports.twin(Damage.apply(Set.of(Damage.QUOTED), report));
    assertThat(twin.identity()).isEqualTo(imports.twin(REPORT).identity());
    assertThat(twin.states())
        .usingRecursiveComparison()
        .ignoringFields("idlePower")
        .isEqualTo(imports.twin(REPORT).states());
    assertThat(imports.twin(REPORT + report)).isEqualTo(imports.twin(REPORT));
  }

  @Test
  void takesWhatLspciAndTheKernelSayOfThisDriveAlone() {
    String machine =
        """
        00:1d.0 PCI bridge [0604]: Bridges Inc [8086:a330]
          Status: D0 NoSoftRst+
          LnkCtl: ASPM L1 Enabled; RCB 64 bytes
        02:00.0 Non-Volatile memory controller [0108]: Example [1e2f:0007]
          Status: D0 NoSoftRst-
          LnkCtl: ASPM Disabled; RCB 64 bytes
        [ 1.0] nvme nvme0: pci function 0000:05:00.0
        [ 1.0] nvme nvme1: pci function 0000:02:00.0
        [ 1.1] nvme nvme0: allocated 8 MiB host memory buffer.
        [ 1.1] nvme nvme1: D3 entry latency set to 8 seconds
        [ 1.2] nvme nvme1: allocated 32 MiB host memory buffer (8 segments).
        """;
    assertThat(imports.toml(SMARTCTL + machine))
        .contains("aspm = false\nno-soft-reset = false\n", "shutdown = \"8 s\"\n", "\"32 MiB\"\n");
    assertThat(imports.twin(REPORT + machine).timing()).isEqualTo(imports.twin(REPORT).timing());
    assertThat(imports.toml(SMARTCTL + machine.replace("pci function", "at")))
        .containsPattern("shutdown = .*# assumed");
    assertThat(imports.warnings).anyMatch(warning -> warning.contains("whether nvme1 is the"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "nvme 0000:02:00.0: AER:   device [1e2f:0007] error status/mask=1/0",
        "02:00.0 Non-Volatile memory controller: Example Ltd Device 0007 (rev 03)",
        "02:00.0 Non-Volatile memory controller: Device 1e2f:0007"
      })
  void findsThePciId(String line) {
    String port = "pcieport 0000:00:1d.0:   device [1e2f:0001] error status/mask=1/0\n";
    assertThat(imports.twin(REPORT + port + line).identity().deviceId()).isEqualTo(7);
  }
}

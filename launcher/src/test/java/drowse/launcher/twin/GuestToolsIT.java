package drowse.launcher.twin;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.vm.Launch;
import drowse.nvme.profile.DriveProfile;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the real tools print about a twin in a guest imports to that twin again. One boot. */
class GuestToolsIT {
  private static final String REPORT = Sample.ID_CTRL_2.text();
  private static final DriveProfile TWIN = new Imports().twin(REPORT);

  /** smartctl's exit code is a set of warnings, so only its output is judged. */
  private static final String SCRIPT =
      """
      set -e
      nvme id-ctrl /dev/nvme0 >id-ctrl.txt
      nvme id-ctrl /dev/nvme0 -H >id-ctrl-H.txt
      nvme id-ctrl /dev/nvme0 -o json >id-ctrl.json
      nvme id-ctrl /dev/nvme0 -o binary >id-ctrl.bin
      smartctl -a /dev/nvme0 >smartctl.txt || true
      smartctl -a --json=o /dev/nvme0 >smartctl.json || true
      nvme show-regs /dev/nvme0 >show-regs.txt
      nvme effects-log /dev/nvme0 >effects-log.txt
      lspci -k >lspci.txt 2>lspci.err
      cat id-ctrl-H.txt id-ctrl.json smartctl.txt smartctl.json >all.txt
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void askTheTools() throws Exception {
    Launch.guest();
    Files.writeString(folder.resolve("report"), REPORT);
    try (Launch run =
        Launch.drowse(folder, "run", "--profile=report", "--share=.", "--", "sh", "-c", SCRIPT)) {
      assertThat(run.exitCode()).as(run.err()).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"id-ctrl.txt", "id-ctrl-H.txt", "id-ctrl.json", "id-ctrl.bin", "all.txt"})
  void nvmeCliGivesTheWholeTwin(String file) throws Exception {
    assertThat(imported(file)).usingRecursiveComparison().isEqualTo(TWIN);
  }

  @ParameterizedTest
  @ValueSource(strings = {"smartctl.txt", "smartctl.json"})
  void smartctlGivesAllOfTheTableThatItPrints(String file) throws Exception {
    DriveProfile again = imported(file);

    assertThat(again.identity()).isEqualTo(TWIN.identity());
    assertThat(again.states())
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("idlePower", "draw")
        .isEqualTo(TWIN.states());
  }

  /** nvme-cli maps the BAR for both, which the kernel must allow. */
  @Test
  void nvmeCliReadsTheRegistersAndTheEffectsLog() {
    assertThat(folder.resolve("show-regs.txt")).content().containsPattern("csts +: 0x1\n");
    assertThat(folder.resolve("effects-log.txt")).content().contains("[Identify", "[Write");
  }

  @Test
  void lspciNamesTheDriver() {
    assertThat(folder.resolve("lspci.txt")).content().contains("Kernel driver in use: nvme");
    assertThat(folder.resolve("lspci.err")).isEmptyFile();
  }

  private static DriveProfile imported(String file) throws Exception {
    return new Imports().twin(Files.readAllBytes(folder.resolve(file)));
  }
}

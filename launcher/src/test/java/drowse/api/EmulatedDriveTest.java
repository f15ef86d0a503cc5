package drowse.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmulatedDriveTest {
  @TempDir Path folder;

  @Test
  void theManualShowsTheExampleAsItRuns() throws IOException {
    Path root = Path.of(System.getProperty("drowse.root"));
    String example =
        Files.readString(root.resolve("launcher/src/test/java/drowse/api/DriveExampleTest.java"));
    assertThat(root.resolve("docs/install.md"))
        .content()
        .contains(example.substring(example.indexOf("class ")));
  }

  @Test
  void twoDrivesKeepTheirOwnOptionsAndSockets() {
    Path one = folder.resolve("one");
    Path other = folder.resolve("other");
    try (EmulatedDrive first = EmulatedDrive.start(one, "--fault", "deep-sleep-drop-off");
        EmulatedDrive second = EmulatedDrive.start(other, "--profile", "spec-example")) {
      assertThat(first.ctl("fault", "list")).contains("deep-sleep-drop-off");
      assertThat(second.ctl("fault", "list")).doesNotContain("deep-sleep-drop-off");
      assertThat(second.ctl("get", "last-state")).isEqualTo("6");
      assertThat(first.qemuArguments("2G"))
          .contains("2G")
          .last()
          .asString()
          .contains(one.toString());
      assertThat(one).exists();
    }
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void failuresArriveAsTheJdksOwnExceptions() {
    Path socket = folder.resolve("drive.sock");
    assertThatThrownBy(() -> EmulatedDrive.start(socket, "--profil", "laptop"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("--profil");
    assertThatThrownBy(() -> EmulatedDrive.start(socket, "--profile", "lapto"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("laptop");

    EmulatedDrive drive = EmulatedDrive.start(socket, "--doorbells", "trapped");
    try (drive) {
      assertThatThrownBy(() -> drive.ctl("expect", "power-state", "is", "4"))
          .isInstanceOf(AssertionError.class)
          .hasMessageContaining("actual");
      assertThatThrownBy(() -> drive.ctl("get", "colour"))
          .isInstanceOf(IllegalArgumentException.class);
      assertThatThrownBy(() -> drive.qemuArguments("1G,share=off"))
          .isInstanceOf(IllegalArgumentException.class);
    }
    assertThatThrownBy(() -> drive.ctl("status")).isInstanceOf(IllegalStateException.class);
  }
}

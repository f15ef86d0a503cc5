package drowse.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DriveExampleTest {
  @Test
  void warnsWhenTheRoomIsTooHot(@TempDir Path folder) {
    try (EmulatedDrive drive =
        EmulatedDrive.start(folder.resolve("drive.sock"), "--profile", "laptop", "--size", "1G")) {
      drive.ctl("expect", "temperature-warning", "is", "off");

      drive.ctl("set", "ambient", "90C");
      drive.ctl("advance", "10min");

      drive.ctl("expect", "temperature-warning", "is", "on");
      assertThat(Integer.parseInt(drive.ctl("get", "temperature"))).isBetween(90, 100);
    }
  }
}

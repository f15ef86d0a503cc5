package drowse.launcher.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class UnfiredFaultTest {
  @Test
  void saysWhatKeepsTheDriveFromTheState() {
    try (Console console = new Console()) {
      console.ok("fault add deep-sleep-drop-off");
      assertThat(console.ok("status")).contains("PS4 was never entered: APST is off");
      console.host.setApst(100 << 8 | 3 << 3).ok();
      console.ok("advance 1min");
      assertThat(console.ok("status")).contains("APST stops at PS3; try on=leave:ps3");
      console.bus.drive.powerOff("test");
      assertThat(console.ok("status")).contains("no deeper than PS3; try on=leave:ps3");
    }
  }

  @Test
  void saysWhenTimeOrAWakeIsAllThatIsMissing() {
    try (Console console = new Console()) {
      console.ok("fault add deep-sleep-drop-off");
      console.enableApst();
      assertThat(console.ok("status")).contains("not idle for long enough");
      console.ok("advance 1min");
      assertThat(console.ok("status")).contains("still in PS4");
    }
  }

  @Test
  void namesTheKeysThatNarrowItsTrigger() {
    try (Console console = new Console()) {
      console.ok("fault add on=io,after=3,if=apst,do=hang");
      assertThat(console.ok("status")).contains("ruled out by if= or after=");
    }
  }

  @Test
  void thePresetsNeedNoDrive() {
    assertThat(Controls.withoutDrive(List.of("fault", "presets")).orElseThrow().out())
        .contains("deep-sleep-drop-off");
    assertThat(Controls.withoutDrive(List.of("fault", "list"))).isEmpty();
  }
}

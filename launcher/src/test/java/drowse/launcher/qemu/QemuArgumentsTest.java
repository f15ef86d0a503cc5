package drowse.launcher.qemu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import drowse.launcher.guest.Dmi;
import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.guest.ModuleTables;
import drowse.launcher.guest.Userland;
import drowse.launcher.host.Shell;
import drowse.launcher.kernel.FakeKernels;
import drowse.launcher.platform.Platform;
import drowse.launcher.scenario.RunOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class QemuArgumentsTest {
  @Test
  void aShellSplitsThePrintedLineBackIntoTheSameWords() throws IOException {
    List<String> words =
        List.of(
            "",
            "a b",
            "it's",
            "\"$HOME\"",
            "`echo x`",
            "*",
            "~",
            "#",
            "a;b",
            "\\",
            "x\ny",
            "{a,b}");
    Process shell = new ProcessBuilder("sh", "-c", "printf '[%s]' " + Shell.line(words)).start();
    assertThat(shell.getInputStream()).hasContent("[" + String.join("][", words) + "]");
  }

  @Test
  void aSocketsPathStaysOneValue() {
    String path = "/a,b=c/\"d\\e";
    String device = QemuArguments.vfioUserDevice(Path.of(path), QemuArguments.PORT).getLast();
    assertThat(
            JsonParser.parseString(device)
                .getAsJsonObject()
                .getAsJsonObject("socket")
                .get("path")
                .getAsString())
        .isEqualTo(path);
  }

  @Test
  void aSocketThatAFullPathCannotReachIsNamedAsGiven() {
    assertThat(QemuArguments.vfioUserDevice(Path.of("s"), QemuArguments.PORT).getLast())
        .contains("\"path\":\"/", "x-msg-timeout");
    assertThat(QemuArguments.vfioUserDevice(Path.of("s".repeat(107)), QemuArguments.PORT).getLast())
        .contains("\"path\":\"s");
  }

  @Test
  void theLaptopsConfigWritesAreNotPosted() {
    Platform laptop = RunOptions.parse(List.of("--platform", "laptop")).drive().platform();
    assertThat(QemuArguments.hardware(laptop, List.of(Path.of("s"))).get(1))
        .contains("\"x-no-posted-writes\":true");
  }

  @Test
  void aMachinesNameStaysOneValue() {
    assertThat(dmi("board=A,b, vendor=Acme Co., Ltd."))
        .containsExactly(
            "-smbios", "type=1,manufacturer=Acme Co.,, Ltd.", "-smbios", "type=2,product=A,,b");
    assertThatThrownBy(() -> dmi("board=A,file=/etc/passwd"))
        .hasMessageContaining("unknown DMI name 'file'");
    assertThatThrownBy(() -> dmi("board=A,board=B")).hasMessageContaining("twice");
    assertThatThrownBy(() -> dmi("board=" + "x".repeat(65))).hasMessageContaining("1 to 64");
  }

  private static List<String> dmi(String text) {
    return RunOptions.parse(List.of("--dmi", text)).guest().dmi().qemuArguments();
  }

  @Test
  void aCommaInAFoldersNameStartsNoQemuOption(@TempDir Path folder) throws IOException {
    Guest guest =
        new Guest(Path.of("qemu"), false, FakeKernels.bare(folder), List.of(), ModuleTables.NONE);
    GuestSettings settings =
        new GuestSettings(
            null,
            List.of("a=1,2"),
            null,
            List.of("-name", "x,y"),
            512,
            2,
            Path.of("/s,readonly=on"),
            new Userland(Path.of("/r,readonly=off"), Userland.Kind.RAW),
            Dmi.QEMUS_OWN,
            List.of(),
            Duration.ZERO,
            false,
            false);

    List<String> command = QemuCommand.of(guest, settings, List.of(), Path.of("/t,server=on"));

    assertThat(command)
        .containsSequence("-chardev", "socket,id=qmp,path=/t,,server=on/qmp")
        .containsSequence("-m", "512M")
        .containsSequence("-smp", "2")
        .endsWith("-name", "x,y");
    assertThat(command.get(command.indexOf("-fsdev") + 1)).endsWith(",path=/s,,readonly=on");
    assertThat(command.get(command.indexOf("-append") + 1)).endsWith(" a=1,2");
  }
}

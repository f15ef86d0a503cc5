package drowse.launcher.vm;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.debian.Cache;
import drowse.launcher.guest.HostQemu;
import drowse.launcher.host.Shell;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the host gets wrong is never a pass and never the kernel's fault. None of these boots. */
class FailingHostIT {
  @TempDir Path folder;

  @BeforeAll
  static void fetch() {
    Launch.guest();
  }

  @Test
  void outputThatCannotBeWrittenIsAnError() throws Exception {
    String command = Shell.line(Launch.command("profile", "list")) + " >/dev/full";
    try (Launch list = new Launch(folder, Map.of(), List.of("sh", "-c", command))) {
      assertThat(list.exitCode()).isEqualTo(125);
      assertThat(list.err()).contains("cannot write the output");
    }
  }

  @Test
  void soIsATraceThatCannot() throws Exception {
    try (Launch serve = Launch.drowse(folder, "serve", "--socket=s", "--trace=/dev/full")) {
      serve.awaitOutput("cut short");
      serve.awaitOutput("vfio-user-pci");
      serve.process.destroy();
      assertThat(serve.exitCode()).isEqualTo(125);
      assertThat(serve.err()).contains("the trace could not be written to its end");
    }
  }

  @Test
  void aDamagedPartIsNamedByDoctorAndByATest() throws Exception {
    Path own = Files.createDirectories(folder.resolve("v1/tools")).getParent();
    for (String part : List.of("qemu", "debian")) {
      Files.createSymbolicLink(
          own.resolve(part), Cache.home(System.getenv()).toAbsolutePath().resolve("v1/" + part));
    }
    Files.write(own.resolve("tools/files.cpio"), new byte[4096]);
    Map<String, String> environment =
        Map.of("DROWSE_CACHE", folder.toString(), "DROWSE_ACCEL", "kvm");
    try (Launch doctor = Launch.drowse(folder, environment, "doctor");
        Launch test = Launch.drowse(folder, environment, "test", "suspend-s3")) {
      assertThat(doctor.exitCode()).isEqualTo(125);
      assertThat(doctor.out()).containsPattern("missing +tools .*is damaged");
      assertThat(doctor.out().contains("usable"))
          .isEqualTo(HostQemu.kvmObstacle(Map.of()).isEmpty());
      assertThat(test.exitCode()).isEqualTo(125);
      assertThat(test.err()).contains("v1/tools is damaged");
    }
  }

  @Test
  void everyResultIsPrintedThoughTheJunitFileIsLost() throws Exception {
    Path qemu =
        Files.writeString(
            folder.resolve("qemu"),
            """
            #!/bin/sh
            [ "$1" != -device ] || exec echo '"vfio-user-pci"'
            [ -d junit.xml ] || { rm junit.xml && mkdir junit.xml; }
            exit 1
            """);
    assertThat(qemu.toFile().setExecutable(true)).isTrue();
    try (Launch test =
        Launch.drowse(
            folder,
            "test",
            "--qemu=./qemu",
            "--jobs=1",
            "--junit=junit.xml",
            "life-reboot",
            "suspend-s3",
            "suspend-mixed")) {
      assertThat(test.exitCode()).isEqualTo(125);
      assertThat(test.out()).contains("not ok 3 ", "error:3");
      assertThat(test.err()).containsOnlyOnce("--junit junit.xml");
    }
  }
}

package drowse.launcher.vm;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.guest.Initramfs;
import drowse.launcher.guest.Job;
import drowse.launcher.host.Shell;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The arguments that {@code drowse serve} prints, pasted into a shell after QEMU's name. */
class PastedArgumentsIT {
  @TempDir Path folder;

  @Test
  void aSecondQemuFindsWhatTheKilledFirstOneWrote() throws Exception {
    Guest guest = Launch.guest();
    Initramfs.write(
        folder.resolve("initramfs"), guest, GuestSettings.defaults(), Job.command("true"), "");
    try (Launch serve = Launch.drowse(folder, "serve", "--socket", "it's a, socket")) {
      serve.awaitOutput("vfio-user-pci");
      String write = "echo left-behind | dd of=/dev/nvme0n1 conv=fsync && echo was-written";
      try (Launch first = boot(guest, serve.out().strip(), write)) {
        first.awaitOutput("was-written");
      }
      try (Launch second = boot(guest, serve.out().strip(), "head -n 1 /dev/nvme0n1")) {
        second.awaitOutput("left-behind");
      }
    }
  }

  @Test
  void twoDrivesJoinAMachineWithItsOwnMemoryAndPortAndOneFollowsS3() throws Exception {
    Guest guest = Launch.guest();
    Initramfs.write(
        folder.resolve("initramfs"), guest, GuestSettings.defaults(), Job.command("true"), "");
    String own =
        "-M q35 -m 512M -object memory-backend-memfd,id=m,size=512M,share=on -numa node,memdev=m -device pcie-root-port,id=mine,chassis=1 -qmp unix:qmp,server=on,wait=off ";
    try (Launch first =
            Launch.drowse(
                folder,
                "serve",
                "--socket=a",
                "--form=port",
                "--serial=FIRST",
                "--qmp=qmp",
                "--trace=a.jsonl");
        Launch second =
            Launch.drowse(folder, "serve", "--socket=b", "--form=device", "--serial=SECOND")) {
      first.awaitOutput("vfio-user-pci");
      second.awaitOutput("vfio-user-pci");
      String script =
          "mount -t sysfs s /sys; until [ -e /dev/nvme1n1 ]; do sleep 0.1; done; cat /sys/class/nvme/*/serial; echo deep >/sys/power/mem_sleep; echo mem >/sys/power/state";
      try (Launch qemu =
          boot(guest, own + first.out().strip() + " " + second.out().strip(), script)) {
        Launch.await(() -> Launch.read(folder.resolve("a.jsonl")).contains("power off S3"));
        assertThat(qemu.out()).contains("FIRST", "SECOND");
      }
    }
  }

  private Launch boot(Guest guest, String pasted, String command) throws IOException {
    String script =
        "mount -t proc p /proc; mount -t devtmpfs d /dev; modprobe nvme;"
            + " until [ -e /dev/nvme0n1 ]; do sleep 0.1; done; %s; sleep 1000".formatted(command);
    String append =
        "console=ttyS0 loglevel=1 no_timer_check panic=-1 rdinit=/bin/sh -- -c \"" + script + "\"";
    List<String> words =
        List.of(
            guest.qemu().toString(),
            "-nodefaults",
            "-no-reboot",
            "-display",
            "none",
            "-serial",
            "stdio",
            "-kernel",
            guest.kernel().image().toString(),
            "-initrd",
            "initramfs",
            "-append",
            append);
    return new Launch(
        folder, Map.of(), List.of("sh", "-c", "exec " + Shell.line(words) + " " + pasted));
  }
}

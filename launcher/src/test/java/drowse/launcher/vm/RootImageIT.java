package drowse.launcher.vm;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.ExitCode;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * {@code --root} with an image, which a first guest makes. {@code ArchiveIT} has {@code --root /}.
 */
class RootImageIT {
  /** It is left mounted, so its journal is in need of a replay. */
  private static final String MAKE =
      """
      set -e
      [ $DROWSE_BOOT = 1 ] || exit 0
      echo -e 'n\\np\\n1\\n\\n\\nw' | fdisk /dev/nvme0n1 >/dev/null
      drowse wait test -e /dev/nvme0n1p1
      mkfs.ext4 -q /dev/nvme0n1p1
      mount /dev/nvme0n1p1 /mnt
      mkdir /mnt/bin
      cp /bin/busybox /mnt/bin
      ln -s /bin/busybox /mnt/bin/sh
      echo mine >/mnt/name
      mount -o remount,ro /mnt
      mount -o remount,rw /mnt
      sync
      drowse reboot --power-cut
      """;

  private static final String SCENARIO =
      """
      # drive: --serial SECOND
      set -e
      drowse check "the image's file" "$(cat /name)" is mine
      echo changed >/name
      drowse check "the second drive" "$(cat /sys/class/nvme/nvme1/serial)" matches ^SECOND
      drowse suspend deep 1
      echo 3 >/proc/sys/vm/drop_caches
      cmp /bin/busybox /lib/drowse/bin/busybox
      [ $DROWSE_BOOT = 2 ] || drowse reboot
      """;

  @TempDir Path folder;

  @BeforeEach
  void fetchTheGuest() {
    Launch.guest("ext4");
  }

  @Test
  void aScenarioRunsInAPartitionedImageAndLeavesItAsItWas() throws Exception {
    try (Launch make =
        Launch.drowse(
            folder, "run", "--image=a,b.img", "--size=32M", "--tools=ext4", "sh", "-c", MAKE)) {
      assertThat(make.exitCode()).as(make.err()).isZero();
    }
    byte[] before = Files.readAllBytes(folder.resolve("a,b.img"));
    Files.writeString(folder.resolve("inside.sh"), SCENARIO);

    try (Launch test = Launch.drowse(folder, "test", "--root=a,b.img", "inside.sh")) {
      assertThat(test.exitCode()).as(test.out() + test.err()).isZero();
    }
    assertThat(folder.resolve("a,b.img")).hasBinaryContent(before);
  }

  @Test
  void whatIsNoUserlandGetsItsCause() throws Exception {
    try (Launch run = Launch.drowse(folder, "run", "--root=.", "true")) {
      assertThat(run.exitCode()).isEqualTo(ExitCode.BAD_INPUT);
      assertThat(run.err()).contains("it has no bin/sh");
    }
    Files.write(folder.resolve("blank"), new byte[1 << 20]);
    try (Launch run = Launch.drowse(folder, "run", "--root=blank", "true")) {
      assertThat(run.exitCode()).isEqualTo(ExitCode.CANNOT_RUN);
      assertThat(run.err()).contains("no file system in the image has /bin/sh");
    }
  }
}

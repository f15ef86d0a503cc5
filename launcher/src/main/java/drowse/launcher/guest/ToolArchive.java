package drowse.launcher.guest;

import drowse.launcher.host.Programs;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Packs programs and their libraries for the guest, which keeps all of them in /bin and /lib. */
final class ToolArchive {
  /** The programs of every guest, and the Debian package of each. Only busybox is essential. */
  static final Map<String, String> TOOLS =
      new TreeMap<>(
          Map.of(
              "busybox", "busybox-static",
              "nvme", "nvme-cli",
              "smartctl", "smartmontools",
              "lspci", "pciutils",
              "setpci", "pciutils"));

  /** The rest of the C library, for programs that users bring in a shared folder. */
  private static final List<String> C_LIBRARY =
      List.of(
          Sysroot.LOADER,
          "libc.so.6",
          "libm.so.6",
          "libpthread.so.0",
          "libdl.so.2",
          "librt.so.1",
          "libutil.so.1");

  private ToolArchive() {}

  /** The root folder's layout, busybox with its applets, and those tools that the tree has. */
  static void writeBase(Sysroot from, OutputStream out) throws IOException {
    try (Cpio cpio = new Cpio(out)) {
      for (String folder :
          List.of("bin", "lib", "dev", "proc", "sys", "tmp", "mnt", "root", "run")) {
        cpio.folder(folder);
      }
      // Each distribution's loader and scripts look in places of their own.
      for (String alias : List.of("sbin", "usr/bin", "usr/sbin")) {
        cpio.link(alias, "/bin");
      }
      for (String alias : List.of("lib64", "usr/lib", "usr/lib64", "lib/x86_64-linux-gnu")) {
        cpio.link(alias, "/lib");
      }
      cpio.file("etc/passwd", "root:x:0:0:root:/root:/bin/sh\n");
      cpio.file("etc/group", "root:x:0:\n");
      addPrograms(from, TOOLS.keySet(), cpio);
      Path busybox = from.program("busybox").orElseThrow(() -> new IOException("no busybox"));
      for (String applet : Programs.lines(List.of(busybox.toString(), "--list"))) {
        cpio.link("bin/" + applet, "busybox");
      }
      Optional<Path> names = from.first("pci.ids", "usr/share/misc", "usr/share/hwdata");
      if (names.isPresent()) {
        cpio.file("usr/share/misc/pci.ids", Files.readAllBytes(names.get()));
        cpio.link("usr/share/hwdata", "misc");
      }
    }
  }

  static void writeFio(Sysroot from, OutputStream out) throws IOException {
    try (Cpio cpio = new Cpio(out)) {
      addPrograms(from, Set.of("fio"), cpio);
    }
  }

  /**
   * The shell prefers busybox's own mke2fs, which makes no journal, so only the other name works.
   */
  static void writeExt4(Sysroot from, OutputStream out) throws IOException {
    try (Cpio cpio = new Cpio(out)) {
      addPrograms(from, Set.of("mkfs.ext4", "e2fsck"), cpio);
      cpio.link("bin/fsck.ext4", "e2fsck");
    }
  }

  private static void addPrograms(Sysroot from, Set<String> names, Cpio cpio) throws IOException {
    Map<String, Path> libraries = new TreeMap<>();
    for (String name : C_LIBRARY) {
      from.library(name).ifPresent(file -> libraries.put(name, file));
    }
    for (String name : names) {
      Optional<Path> program = from.program(name);
      if (program.isPresent()) {
        cpio.file("bin/" + name, Files.readAllBytes(program.get()));
        libraries.putAll(from.librariesOf(program.get()));
      }
    }
    for (Map.Entry<String, Path> library : libraries.entrySet()) {
      cpio.file("lib/" + library.getKey(), Files.readAllBytes(library.getValue()));
    }
  }
}

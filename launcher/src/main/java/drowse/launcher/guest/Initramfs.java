package drowse.launcher.guest;

import drowse.launcher.host.Shell;
import drowse.launcher.kernel.Kernel;
import drowse.launcher.kernel.KernelArguments;
import drowse.launcher.kernel.KernelFeature;
import drowse.launcher.kernel.KernelModules.Module;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** Writes the root file system of one boot: the tools, then the modules, init and the job. */
public final class Initramfs {
  /** The magic number, version 2.1, and the offset of a root with no children. */
  private static final String EMPTY_KMOD_INDEX = "b007f457" + "00020001" + "0000000c";

  private static final List<String> LIBRARIES =
      List.of(
          "channel.sh",
          "callers.sh",
          "streams.sh",
          "suspend.sh",
          "restart.sh",
          "drive.sh",
          "steps.sh",
          "settle.sh");

  /** Init copies these into /dev at one go, since starting a program is slow when emulated. */
  private static final Map<String, String> DEV_LINKS =
      Map.of(
          "fd",
          "/proc/self/fd",
          "stdin",
          "fd/0",
          "stdout",
          "fd/1",
          "stderr",
          "fd/2",
          ".bin",
          "/bin");

  private Initramfs() {}

  /**
   * Writes it to a new file.
   *
   * @param endMark what the guest writes to each output stream to show how far it has come
   */
  public static void write(Path file, Guest guest, GuestSettings settings, Job job, String endMark)
      throws IOException {
    if (guest.tools().isEmpty()) {
      ToolArchive.writeBase(Sysroot.HOST, append(file));
      if (settings.wantsProgram(Guest.FIO)) {
        ToolArchive.writeFio(Sysroot.HOST, append(file));
      }
      if (settings.wantsProgram(Guest.EXT4)) {
        ToolArchive.writeExt4(Sysroot.HOST, append(file));
      }
    }
    for (Path archive : guest.tools()) {
      try (FileChannel in = FileChannel.open(archive);
          FileChannel out =
              FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE)) {
        out.position(out.size());
        for (long done = 0; done < in.size(); ) {
          done += in.transferTo(done, in.size() - done, out);
        }
      }
    }
    try (Cpio cpio = new Cpio(append(file))) {
      // It leads nowhere until init has run, which spares the kernel several vain calls of
      // modprobe.
      cpio.link("sbin", "/dev/.bin");
      for (Map.Entry<String, String> link : DEV_LINKS.entrySet()) {
        cpio.link("lib/drowse/dev/" + link.getKey(), link.getValue());
      }
      cpio.folder("lib/drowse/dev/shm");
      cpio.folder("run/drowse");
      cpio.link("lib/drowse/bin", "/bin");
      cpio.file("init", resource("init.sh"));
      cpio.file("bin/drowse", resource("drowse.sh"));
      for (String library : LIBRARIES) {
        cpio.file("lib/drowse/" + library, resource(library));
      }
      cpio.file("lib/drowse/modules.sh", addModules(cpio, guest.kernel(), settings));
      cpio.file("lib/drowse/job.sh", describe(job, settings));
      cpio.file("lib/drowse/mark", endMark + "\n");
      if (settings.root() != null) {
        cpio.file("lib/drowse/root.sh", resource("root.sh"));
        guest.moduleTables().addTo(cpio, "lib/drowse/tables");
        cpio.file(
            "lib/drowse/config",
            guest.kernel().configuration().orElse("").getBytes(StandardCharsets.ISO_8859_1));
      }
      if (job.script() != null) {
        cpio.file("drowse/" + job.script().name() + ".sh", job.script().text());
      }
    }
  }

  /** Adds the modules where modprobe finds them too, and returns the functions that load them. */
  private static String addModules(Cpio cpio, Kernel kernel, GuestSettings settings)
      throws IOException {
    List<String> early = new ArrayList<>(KernelFeature.modulesOf(settings.kernelNeeds()));
    early.remove("nvme");
    if (settings.traceCallers()) {
      // Its trace events must be on before the driver probes.
      early.add("nvme_core");
    }
    List<String> all = new ArrayList<>(early);
    all.add("nvme");
    all.addAll(settings.tools());
    if (settings.root() != null && settings.root().isImage()) {
      all.add(Guest.EXT4);
    }
    List<Module> modules = kernel.modules().inLoadOrder(all);

    String folder = "lib/modules/" + kernel.release() + "/";
    StringBuilder index = new StringBuilder();
    StringBuilder options = new StringBuilder();
    StringBuilder loadEarly = new StringBuilder();
    StringBuilder loadLate = new StringBuilder();
    int lastEarly = -1;
    for (int i = 0; i < modules.size(); i++) {
      lastEarly = early.contains(modules.get(i).name()) ? i : lastEarly;
    }
    for (int i = 0; i < modules.size(); i++) {
      Module module = modules.get(i);
      cpio.file(folder + module.name() + ".ko", module.content());
      index.append(module.name()).append(".ko:");
      module.dependencies().forEach(name -> index.append(' ').append(name).append(".ko"));
      index.append('\n');
      List<String> parameters = KernelArguments.parametersOf(module.name(), settings.append());
      if (!parameters.isEmpty()) {
        options.append("options %s %s\n".formatted(module.name(), String.join(" ", parameters)));
      }
      StringBuilder load = i <= lastEarly ? loadEarly : loadLate;
      load.append(module.optional() ? "try_to_load " : "load ")
          .append(Shell.quote("/" + folder + module.name() + ".ko"));
      parameters.forEach(parameter -> load.append(' ').append(Shell.quote(parameter)));
      load.append('\n');
    }
    cpio.file(folder + "modules.dep", index.toString());
    // libkmod complains, as in every "lspci -v", unless its indexes exist. Our modprobe reads none.
    for (String name : List.of("dep", "alias", "symbols", "builtin", "builtin.alias")) {
      cpio.file(folder + "modules." + name + ".bin", HexFormat.of().parseHex(EMPTY_KMOD_INDEX));
    }
    cpio.file("etc/modprobe.d/append.conf", options.toString());
    return "load_channels() {\n:\n" + loadEarly + "}\nload_drivers() {\n:\n" + loadLate + "}\n";
  }

  /** The job as shell variables and arguments. Latin-1 carries each byte through unchanged. */
  private static byte[] describe(Job job, GuestSettings settings) {
    Map<String, String> variables = new TreeMap<>();
    if (settings.share() != null) {
      variables.put("share", settings.share().toAbsolutePath().normalize().toString());
    }
    Userland root = settings.root();
    if (root != null) {
      variables.put("root", root.isImage() ? "image" : root.isHosts() ? "host" : "folder");
      variables.put("start", root.isHosts() ? Path.of("").toAbsolutePath().toString() : "/root");
      variables.put("script", job.script() == null ? "" : job.script().path());
    }
    if (job.script() != null) {
      variables.put("judged", "yes");
    }
    if (settings.traceCallers()) {
      variables.put("callers", "yes");
    }
    if (job.terminal() != null) {
      variables.put("TERM", job.terminal().type());
      variables.put("rows", Integer.toString(job.terminal().rows()));
      variables.put("columns", Integer.toString(job.terminal().columns()));
    }
    StringBuilder text = new StringBuilder();
    variables.forEach(
        (name, value) ->
            text.append(name + "=" + quote(value.getBytes(StandardCharsets.UTF_8)) + "\n"));
    text.append("set --");
    job.command().forEach(word -> text.append(' ').append(quote(word)));
    return text.append('\n').toString().getBytes(StandardCharsets.ISO_8859_1);
  }

  private static String quote(byte[] word) {
    return Shell.quote(new String(word, StandardCharsets.ISO_8859_1));
  }

  private static OutputStream append(Path file) throws IOException {
    return Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
  }

  static byte[] resource(String name) throws IOException {
    try (InputStream in = Initramfs.class.getResourceAsStream("/drowse/guest/" + name)) {
      return Objects.requireNonNull(in, name).readAllBytes();
    }
  }
}

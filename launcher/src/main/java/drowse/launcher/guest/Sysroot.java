package drowse.launcher.guest;

import drowse.launcher.host.Programs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A tree of programs and their libraries: unpacked packages, or the host's own. */
record Sysroot(Path root) {
  static final Sysroot HOST = new Sysroot(Path.of("/"));
  static final String LOADER = "ld-linux-x86-64.so.2";
  static final String LIBRARIES = "usr/lib/x86_64-linux-gnu";

  private static final Pattern RESOLVED = Pattern.compile("\\s*([^/\\s]+) => (/.*) \\(0x\\w+\\)");

  Optional<Path> program(String name) {
    return equals(HOST) ? Programs.find(name) : first(name, "usr/bin", "usr/sbin");
  }

  Optional<Path> library(String name) {
    return first(name, LIBRARIES, "usr/lib64", "lib64", "usr/lib");
  }

  /** The command that starts a program of this tree with the tree's own libraries. */
  List<String> command(String... programAndArguments) throws IOException {
    Path loader = library(LOADER).orElseThrow(() -> new IOException("no " + LOADER + " found"));
    List<String> command = new ArrayList<>(List.of(loader.toString()));
    if (!equals(HOST)) {
      // fio's Ceph engine keeps a library in a folder of its own.
      Path libraries = root.resolve(LIBRARIES);
      command.addAll(List.of("--library-path", libraries + ":" + libraries.resolve("ceph")));
    }
    command.addAll(List.of(programAndArguments));
    return command;
  }

  /** The libraries that a program loads, by the names it asks for. */
  Map<String, Path> librariesOf(Path program) throws IOException {
    Map<String, Path> libraries = new TreeMap<>();
    if (isDynamic(program)) {
      for (String line : Programs.lines(command("--list", program.toString()))) {
        Matcher match = RESOLVED.matcher(line);
        if (match.matches()) {
          libraries.put(match.group(1), Path.of(match.group(2)));
        }
      }
    }
    return libraries;
  }

  /** A dynamic program names its loader just after the ELF headers. */
  private static boolean isDynamic(Path program) throws IOException {
    try (var in = Files.newInputStream(program)) {
      return new String(in.readNBytes(4096), StandardCharsets.ISO_8859_1).contains(LOADER);
    }
  }

  Optional<Path> first(String name, String... folders) {
    return Stream.of(folders)
        .map(folder -> root.resolve(folder).resolve(name))
        .filter(Files::isRegularFile)
        .findFirst();
  }
}

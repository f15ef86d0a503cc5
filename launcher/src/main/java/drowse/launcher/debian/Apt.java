package drowse.launcher.debian;

import drowse.launcher.host.Folders;
import drowse.launcher.host.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The host's apt with lists, cache and package status of its own. It checks the archive's
 * signatures as usual and keeps the host's proxy settings, but installs nothing and needs no root.
 */
public final class Apt {
  public static final String STABLE = "trixie";
  public static final String BACKPORTS = STABLE + "-backports";

  private static final Pattern DOWNLOAD =
      Pattern.compile("Get:\\d+ \\S+ \\S+ \\S+ (\\S+) .*\\[([\\d.]+ MB)]");
  private static final Pattern KERNEL_PART =
      Pattern.compile("\\s*Depends: (linux-(?:image|binary|modules|base)-\\d\\S+)");

  private final Path state;
  private final Consumer<String> progress;

  private Apt(Path state, Consumer<String> progress) {
    this.state = state;
    this.progress = progress;
  }

  /** Reads the archive's package lists into the empty folder {@code state}. */
  public static Apt open(Archive archive, Path state, Consumer<String> progress)
      throws IOException {
    for (String folder : List.of("lists/partial", "archives/partial", "none")) {
      Files.createDirectories(state.resolve(folder));
    }
    Files.createFile(state.resolve("status"));
    // apt leaves a package on a "file:" mirror where it is, and we need it in our folder.
    String mirror = archive.mirror().replaceFirst("^file:", "copy:");
    Files.writeString(
        Files.createDirectory(state.resolve("sources")).resolve("debian.sources"),
        "Types: deb\nURIs: %s\nSuites: %s %s\nComponents: main\nSigned-By: %s\n"
            .formatted(mirror, STABLE, BACKPORTS, archive.keyring()));
    Files.writeString(state.resolve("apt.conf"), configuration(state));
    progress.accept("reading Debian's package lists from " + archive.displayName());
    Apt apt = new Apt(state, progress);
    apt.get(state, List.of("update", "--error-on=any"));
    return apt;
  }

  /** Unpacks packages and all that they depend on under {@code root}. */
  public void unpackWithDependencies(String suite, List<String> packages, Path root)
      throws IOException {
    List<String> install = new ArrayList<>(List.of("install", "--yes", "-t", suite));
    install.addAll(packages);
    Set<String> needed = new HashSet<>();
    for (String line : Programs.lines(command("apt-get", with(install, "--simulate")))) {
      if (line.startsWith("Inst ")) {
        needed.add(line.split(" ", -1)[1]);
      }
    }
    get(state, with(install, "--download-only"));
    for (Path file : Folders.list(state.resolve("archives"))) {
      if (needed.remove(file.getFileName().toString().split("_", -1)[0])) {
        unpack(file, root);
        Files.delete(file);
      }
    }
    if (!needed.isEmpty()) {
      throw new IOException("apt did not download " + String.join(", ", needed));
    }
  }

  /** Unpacks the suite's current kernel, which may be split into several packages. */
  public void unpackKernel(String suite, Path root) throws IOException {
    List<String> packages = kernelParts("linux-image-amd64/" + suite);
    if (packages.isEmpty()) {
      throw new IOException("the mirror has no kernel in " + suite);
    }
    packages.addAll(kernelParts(packages.getFirst()));
    Path downloads = Files.createTempDirectory(state, "kernel");
    packages.addFirst("download");
    get(downloads, packages.stream().distinct().toList());
    for (Path file : Folders.list(downloads)) {
      unpack(file, root);
      Files.delete(file);
    }
  }

  private List<String> kernelParts(String parent) throws IOException {
    return Programs.lines(command("apt-cache", List.of("depends", "--important", parent))).stream()
        .map(KERNEL_PART::matcher)
        .filter(Matcher::matches)
        .map(match -> match.group(1))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private static void unpack(Path file, Path root) throws IOException {
    Programs.lines(List.of("dpkg-deb", "--extract", file.toString(), root.toString()));
  }

  private void get(Path folder, List<String> arguments) throws IOException {
    Programs.run(
        new ProcessBuilder(command("apt-get", arguments)).directory(folder.toFile()),
        line -> {
          Matcher large = DOWNLOAD.matcher(line);
          if (large.matches()) {
            progress.accept("  downloading " + large.group(1) + " (" + large.group(2) + ")");
          } else if (line.startsWith("Need to get") || line.startsWith("Fetched")) {
            progress.accept("  " + line);
          }
        });
  }

  private List<String> command(String program, List<String> arguments) {
    String settings = state.resolve("apt.conf").toString();
    return Stream.concat(Stream.of(program, "-q", "-c", settings), arguments.stream()).toList();
  }

  private static List<String> with(List<String> arguments, String last) {
    return Stream.concat(arguments.stream(), Stream.of(last)).toList();
  }

  /** The host's hooks are dropped, and its switches that would excuse a bad signature are reset. */
  private static String configuration(Path state) {
    return """
        #clear APT::Update;
        #clear APT::Install;
        #clear AptCli::Hooks;
        #clear DPkg;
        #clear APT::Architectures;
        #clear APT::Default-Release;
        APT::Architecture "amd64";
        APT::Architectures { "amd64"; };
        APT::Install-Recommends "false";
        APT::Install-Suggests "false";
        APT::Get::AllowUnauthenticated "false";
        APT::Sandbox::User "%2$s";
        Acquire::AllowInsecureRepositories "false";
        Acquire::Languages "none";
        Acquire::Retries "2";
        Acquire::http::Timeout "30";
        Dir::State "%1$s";
        Dir::State::Lists "%1$s/lists";
        Dir::State::status "%1$s/status";
        Dir::Log "%1$s";
        Dir::Cache "%1$s";
        Dir::Cache::Archives "%1$s/archives";
        Dir::Cache::pkgcache "pkgcache.bin";
        Dir::Etc::SourceList "/dev/null";
        Dir::Etc::SourceParts "%1$s/sources";
        Dir::Etc::Preferences "%1$s/none/preferences";
        Dir::Etc::PreferencesParts "%1$s/none";
        """
        .formatted(state, System.getProperty("user.name"));
  }
}

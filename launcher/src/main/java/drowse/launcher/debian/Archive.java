package drowse.launcher.debian;

import drowse.launcher.host.Programs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Where Debian's packages come from, and the keys that must have signed them. */
public record Archive(String mirror, Path keyring) {
  private static final Path KEYRING = Path.of("/usr/share/keyrings/debian-archive-keyring.gpg");
  private static final Pattern DEBIAN_SUITE =
      Pattern.compile("bullseye|bookworm|trixie|forky|duke|sid|(old|un)?stable|testing");

  /** This machine's archive. The failure says what is missing and how to supply it. */
  public static Archive find(Map<String, String> environment) throws IOException {
    if (!System.getProperty("os.arch").equals("amd64")) {
      throw new IOException("the packages are for x86-64 hosts");
    }
    for (String program : List.of("apt-get", "apt-cache", "dpkg-deb")) {
      if (Programs.find(program).isEmpty()) {
        throw new IOException(program + " is not installed");
      }
    }
    Path keyring = Path.of(environment.getOrDefault("DROWSE_DEBIAN_KEYRING", KEYRING.toString()));
    if (!Files.isReadable(keyring)) {
      throw new IOException(
          keyring + " is missing: install debian-archive-keyring or set DROWSE_DEBIAN_KEYRING");
    }
    String mirror = environment.getOrDefault("DROWSE_DEBIAN_MIRROR", "");
    if (mirror.isEmpty()) {
      String format = "$(REPO_URI) $(RELEASE) $(COMPONENT)";
      List<String> sources =
          Programs.lines(
              List.of("apt-get", "indextargets", "--no-release-info", "--format", format));
      mirror =
          debianMirror(sources)
              .orElseThrow(
                  () -> new IOException("apt knows no Debian mirror: set DROWSE_DEBIAN_MIRROR"));
    }
    if (!mirror.matches("[\\w+.-]+:\\S+")) {
      throw new IOException("DROWSE_DEBIAN_MIRROR is not a URL: '" + mirror + "'");
    }
    return new Archive(mirror, keyring.toAbsolutePath());
  }

  /** Vendors name their suites after Debian's too, so the usual path of a mirror goes first. */
  static Optional<String> debianMirror(List<String> sources) {
    return sources.stream()
        .map(line -> List.of(line.split(" ", -1)))
        .filter(words -> words.size() == 3 && words.get(2).equals("main"))
        .filter(words -> DEBIAN_SUITE.matcher(words.get(1)).matches())
        .map(List::getFirst)
        .min(Comparator.comparing(uri -> !uri.matches("\\w+://[^/]+/debian/?|mirror\\+.*")));
  }

  /** The mirror without any password in it. */
  public String displayName() {
    return mirror.replaceFirst("//[^/]*@", "//");
  }
}

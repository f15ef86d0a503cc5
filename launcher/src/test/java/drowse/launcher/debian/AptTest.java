package drowse.launcher.debian;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import drowse.launcher.host.Programs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The host's real apt, on an archive of one package that the test makes and signs. */
class AptTest {
  private static final String CONTROL =
      "Package: tool\nVersion: 1\nArchitecture: amd64\nMaintainer: none\nDescription: none\n";
  private static final String INDEX = "main/binary-amd64/Packages";

  @TempDir static Path keys;
  @TempDir Path folder;

  @BeforeAll
  static void makeKeys() throws IOException {
    boolean possible =
        Stream.of("apt-get", "dpkg-deb", "gpg").allMatch(name -> Programs.find(name).isPresent());
    assumeTrue(possible || System.getenv("CI") != null, "needs apt and gpg");
    for (String name : List.of("archive", "stranger")) {
      gpg("--passphrase=", "--quick-generate-key", name, "ed25519", "sign", "never");
    }
    gpg("--output", keys.resolve("archive.gpg").toString(), "--export", "archive");
  }

  @AfterAll
  static void stopTheKeysAgent() throws IOException {
    if (Files.exists(keys.resolve("archive.gpg"))) {
      Programs.lines(List.of("gpgconf", "--homedir", keys.toString(), "--kill", "all"));
    }
  }

  @Test
  void unpacksASignedPackageFromAMirrorOnDisk() throws Exception {
    publish("archive");
    fetch();
    assertThat(folder.resolve("root/tool")).hasContent("genuine");
  }

  @Test
  void refusesAnArchiveSignedByAStranger() throws Exception {
    publish("stranger");
    assertRefused("not signed");
  }

  @Test
  void refusesAnUnsignedArchive() throws Exception {
    publish("archive");
    Files.delete(folder.resolve("mirror/dists/" + Apt.STABLE + "/InRelease"));
    assertRefused("not signed");
  }

  @ParameterizedTest
  @CsvSource({"tool.deb, genuine, altered", "dists/" + Apt.STABLE + "/" + INDEX + ", none, some"})
  void refusesAFileChangedAfterSigning(String name, String from, String to) throws Exception {
    publish("archive");
    Path file = folder.resolve("mirror").resolve(name);
    Files.writeString(
        file,
        Files.readString(file, StandardCharsets.ISO_8859_1).replace(from, to),
        StandardCharsets.ISO_8859_1);
    assertRefused("Hash Sum mismatch");
  }

  @Test
  void findsDebiansMirrorAmongVendorsAndHidesItsPassword() {
    List<String> others =
        List.of("https://vendor.example/apt/ bookworm main", "http://m.example/ubuntu/ noble main");
    String debian = "http://me:secret@m.example/debian/";
    List<String> all =
        Stream.concat(others.stream(), Stream.of(debian + " bookworm main")).toList();
    assertThat(Archive.debianMirror(all)).contains(debian);
    assertThat(Archive.debianMirror(others.subList(1, 2))).isEmpty();
    assertThat(new Archive(debian, keys).displayName()).isEqualTo("http://m.example/debian/");
  }

  private void assertRefused(String cause) {
    assertThatThrownBy(this::fetch).isInstanceOf(IOException.class).hasMessageContaining(cause);
    assertThat(folder.resolve("root")).doesNotExist();
  }

  private void fetch() throws IOException {
    Archive archive = new Archive("file:" + folder.resolve("mirror"), keys.resolve("archive.gpg"));
    Apt.open(archive, folder.resolve("apt state"), _ -> {})
        .unpackWithDependencies(Apt.STABLE, List.of("tool"), folder.resolve("root"));
  }

  private void publish(String signer) throws Exception {
    Path content = folder.resolve("content");
    write(content.resolve("DEBIAN/control"), CONTROL);
    write(content.resolve("tool"), "genuine");
    Path deb = Files.createDirectory(folder.resolve("mirror")).resolve("tool.deb");
    Programs.lines(
        List.of("dpkg-deb", "--nocheck", "-Znone", "--build", content.toString(), deb.toString()));
    for (String suite : List.of(Apt.STABLE, Apt.BACKPORTS)) {
      Path lists = deb.resolveSibling("dists/" + suite);
      Path index =
          write(
              lists.resolve(INDEX),
              CONTROL
                  + "Filename: tool.deb\nSize: %d\nSHA256: %s\n"
                      .formatted(Files.size(deb), sha256(deb)));
      Path release =
          write(
              lists.resolve("Release"),
              """
              Codename: %s
              Date: Sat, 01 Jan 2000 00:00:00 UTC
              Architectures: amd64
              Components: main
              SHA256:
               %s %d %s
              """
                  .formatted(suite, sha256(index), Files.size(index), INDEX));
      gpg(
          "--local-user",
          signer,
          "--output",
          lists.resolve("InRelease").toString(),
          "--clearsign",
          release.toString());
    }
  }

  private static void gpg(String... arguments) throws IOException {
    Programs.lines(
        Stream.concat(
                Stream.of("gpg", "--batch", "--homedir", keys.toString()), Stream.of(arguments))
            .toList());
  }

  private static Path write(Path file, String text) throws IOException {
    Files.createDirectories(file.getParent());
    return Files.writeString(file, text);
  }

  private static String sha256(Path file) throws Exception {
    return HexFormat.of()
        .formatHex(MessageDigest.getInstance("SHA-256").digest(Files.readAllBytes(file)));
  }
}

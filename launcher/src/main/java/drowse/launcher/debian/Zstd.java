package drowse.launcher.debian;

import drowse.launcher.host.Programs;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.compress.archivers.ar.ArArchiveEntry;
import org.apache.commons.compress.archivers.ar.ArArchiveOutputStream;

/**
 * Decompresses zstd with dpkg-deb, which any host that fetches from Debian has. Many lack the zstd
 * program, and the Java libraries for it need native code or {@code Unsafe}.
 */
public final class Zstd {
  private Zstd() {}

  /** Writes the plain bytes to a new file, and uses its folder for scratch. */
  public static void expand(byte[] compressed, Path target) throws IOException {
    Path wrapper = target.resolveSibling("wrapper.deb");
    try (var deb = new ArArchiveOutputStream(Files.newOutputStream(wrapper))) {
      add(deb, "debian-binary", "2.0\n".getBytes(StandardCharsets.US_ASCII));
      add(deb, "control.tar", new byte[0]);
      add(deb, "data.tar.zst", compressed);
    }
    // This option prints the last member as it is, whether or not that is a tar file.
    Programs.lines(
        List.of(
            "sh",
            "-c",
            "exec dpkg-deb --fsys-tarfile \"$0\" >\"$1\"",
            wrapper.toString(),
            target.toString()));
    Files.delete(wrapper);
  }

  private static void add(ArArchiveOutputStream deb, String name, byte[] content)
      throws IOException {
    deb.putArchiveEntry(new ArArchiveEntry(name, content.length));
    deb.write(content);
    deb.closeArchiveEntry();
  }
}

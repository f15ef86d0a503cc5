package drowse.launcher.guest;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Set;
import org.apache.commons.compress.archivers.cpio.CpioArchiveEntry;
import org.apache.commons.compress.archivers.cpio.CpioArchiveOutputStream;
import org.apache.commons.compress.archivers.cpio.CpioConstants;

/** One uncompressed archive of an initramfs. The kernel unpacks several laid end to end. */
final class Cpio implements AutoCloseable {
  private final CpioArchiveOutputStream archive;
  private final Set<String> names = new HashSet<>();

  Cpio(OutputStream out) {
    archive = new CpioArchiveOutputStream(new BufferedOutputStream(out, 1 << 16));
  }

  /** Whether the file ends as an archive does: with a trailer, padded to a block. */
  static boolean isWhole(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(Math.max(0, Files.size(file) - 2 * CpioConstants.BLOCK_SIZE));
      return new String(in.readAllBytes(), StandardCharsets.ISO_8859_1)
          .contains(CpioConstants.CPIO_TRAILER);
    }
  }

  void folder(String name) throws IOException {
    add(name, CpioConstants.C_ISDIR, new byte[0]);
  }

  void file(String name, byte[] content) throws IOException {
    add(name, CpioConstants.C_ISREG, content);
  }

  void file(String name, String content) throws IOException {
    file(name, content.getBytes(StandardCharsets.UTF_8));
  }

  void link(String name, String target) throws IOException {
    add(name, CpioConstants.C_ISLNK, target.getBytes(StandardCharsets.UTF_8));
  }

  /** The first entry of a name stands; the kernel makes no parent folder by itself. */
  private void add(String name, int type, byte[] content) throws IOException {
    if (!names.add(name)) {
      return;
    }
    if (name.contains("/")) {
      folder(name.substring(0, name.lastIndexOf('/')));
    }
    CpioArchiveEntry entry = new CpioArchiveEntry(name, content.length);
    entry.setMode(type | 0755);
    archive.putArchiveEntry(entry);
    archive.write(content);
    archive.closeArchiveEntry();
  }

  @Override
  public void close() throws IOException {
    archive.close();
  }
}

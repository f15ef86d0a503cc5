package drowse.launcher.kernel;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZOutputStream;

/** Files with just enough of a kernel in them to be read, though not booted. */
public final class FakeKernels {
  static final String RELEASE = "6.99.0-rc1+";

  private FakeKernels() {}

  public static Kernel bare(Path folder) throws IOException {
    return Kernel.at(image(folder.resolve("bzImage")));
  }

  static Path image(Path file) throws IOException {
    ByteBuffer image = ByteBuffer.allocate(4096).order(ByteOrder.LITTLE_ENDIAN);
    image
        .put(0x202, ascii("HdrS"))
        .putShort(0x20e, (short) 0x400)
        .put(0x600, ascii(RELEASE + " (me@here) #1"));
    Files.createDirectories(file.getParent());
    return Files.write(file, image.array());
  }

  /** Compressed as its name says. */
  static void module(Path file, String dependencies, String... info) throws IOException {
    Files.createDirectories(file.getParent());
    String name = file.toString();
    try (OutputStream raw = Files.newOutputStream(file);
        OutputStream out =
            name.endsWith(".xz")
                ? new XZOutputStream(raw, new LZMA2Options(0))
                : name.endsWith(".gz") ? new GZIPOutputStream(raw) : raw) {
      out.write(
          ascii(
              "\177ELF\0license=GPL\0depends="
                  + dependencies
                  + "\0"
                  + String.join("\0", info)
                  + "\0"));
    }
  }

  private static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }
}

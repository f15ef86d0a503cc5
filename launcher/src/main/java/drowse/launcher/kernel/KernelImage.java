package drowse.launcher.kernel;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the header of an x86 kernel image (Documentation/arch/x86/boot.rst). */
final class KernelImage {

  private static final int MAGIC = 0x202;
  private static final int VERSION_POINTER = 0x20e;
  static final int SECTOR = 512;
  static final int SETUP_SECTORS = 0x1f1;
  static final int SYSTEM_SIZE = 0x1f4;

  private KernelImage() {}

  /** The release, as {@code uname -r} gives it. */
  static String release(Path image) throws IOException {
    byte[] head;
    try (var in = Files.newInputStream(image)) {
      head = in.readNBytes(1 << 16);
    }
    String text = new String(head, StandardCharsets.ISO_8859_1);
    if (text.startsWith("\177ELF")) {
      // QEMU can boot one through PVH, but such a guest resets when it resumes from S3.
      throw new IOException("it is an ELF file: give the build tree or its bzImage");
    }
    if (!text.startsWith("HdrS", MAGIC) || head.length < 2 * SECTOR) {
      throw new IOException("it is not an x86 kernel image (bzImage)");
    }
    long setup = (Byte.toUnsignedInt(head[SETUP_SECTORS]) + 1L) * SECTOR;
    // The size is rounded up to 16 bytes, and older kernels' files are not.
    if (Files.size(image) < setup + 16L * (littleEndian(head).getInt(SYSTEM_SIZE) - 1)) {
      throw new IOException("the image is cut short");
    }
    int start = SECTOR + littleEndian(head).getChar(VERSION_POINTER);
    Matcher word = Pattern.compile("[\\w.+~-]+").matcher(text);
    return start < head.length && word.find(start) ? word.group() : "unknown";
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}

package drowse.launcher.guest;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the header of an x86 kernel image (Documentation/arch/x86/boot.rst). */
final class KernelImage {
  private static final int SETUP_SECTORS = 0x1f1;
  private static final int MAGIC = 0x202;
  private static final int VERSION_POINTER = 0x20e;
  private static final int PAYLOAD_OFFSET = 0x248;
  private static final int PAYLOAD_LENGTH = 0x24c;
  private static final int SECTOR = 512;

  private KernelImage() {}

  /** The release, as {@code uname -r} gives it; an ELF image's is taken from its file name. */
  static String release(Path image) throws IOException {
    byte[] head;
    try (var in = Files.newInputStream(image)) {
      head = in.readNBytes(1 << 16);
    }
    String text = new String(head, StandardCharsets.ISO_8859_1);
    if (text.startsWith("\177ELF")) {
      return image.getFileName().toString().replaceFirst("^vmlinu[xz]-", "");
    }
    if (!text.startsWith("HdrS", MAGIC) || head.length < 2 * SECTOR) {
      throw new IOException("it is not an x86 kernel image (bzImage or vmlinux)");
    }
    int start = SECTOR + littleEndian(head).getChar(VERSION_POINTER);
    Matcher word = Pattern.compile("[\\w.+~-]+").matcher(text);
    return start < head.length && word.find(start) ? word.group() : "unknown";
  }

  /** The compressed vmlinux inside a bzImage, without the size that the build appends to it. */
  static byte[] payload(Path image) throws IOException {
    byte[] bytes = Files.readAllBytes(image);
    ByteBuffer header = littleEndian(bytes);
    int start =
        (Byte.toUnsignedInt(bytes[SETUP_SECTORS]) + 1) * SECTOR + header.getInt(PAYLOAD_OFFSET);
    return Arrays.copyOfRange(bytes, start, start + header.getInt(PAYLOAD_LENGTH) - Integer.BYTES);
  }

  private static ByteBuffer littleEndian(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}

package drowse.launcher.kernel;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HexFormat;
import java.util.Optional;

/**
 * Rewrites a bzImage so that it needs no decompressing, which takes an emulated processor two
 * seconds. The real-mode setup stays; a few instructions stand in for the decompressor and enter
 * the kernel by the 64-bit boot protocol (Documentation/arch/x86/boot.rst). QEMU could boot the ELF
 * file itself, but would load it again over the running kernel at each wake from S3.
 */
public final class FlatImage {
  private static final int PAYLOAD_OFFSET = 0x248;
  private static final int PAYLOAD_LENGTH = 0x24c;
  private static final int ZSTD_MAGIC = 0xfd2fb528;
  private static final int ELF_MAGIC = 0x464c457f;
  private static final int LOADED_SEGMENT = 1;

  /** Where a boot loader puts all that follows the setup, and where the setup jumps. */
  private static final int BASE = 0x10_0000;

  private static final int PAGE = 4096;
  private static final int GDT = 0x100;
  private static final int GDT_POINTER = 0x120;
  private static final int PRESENT_WRITABLE = 0x03;
  private static final int LARGE_PAGE = 0x80;

  private FlatImage() {}

  /** The compressed ELF file within an image, if that is in zstd as Debian's are. */
  public static Optional<byte[]> zstdPayload(Path image) throws IOException {
    ByteBuffer bytes = map(image);
    int start = setupBytes(bytes) + bytes.getInt(PAYLOAD_OFFSET);
    // The build appends the uncompressed size.
    int length = bytes.getInt(PAYLOAD_LENGTH) - Integer.BYTES;
    if (start < 0
        || length < Integer.BYTES
        || length > bytes.limit() - start
        || bytes.getInt(start) != ZSTD_MAGIC) {
      return Optional.empty();
    }
    byte[] payload = new byte[length];
    bytes.get(start, payload);
    return Optional.of(payload);
  }

  /** Writes a new image from the setup of {@code image} and its decompressed payload. */
  public static void write(Path image, Path elfFile, Path target) throws IOException {
    ByteBuffer original = map(image);
    ByteBuffer elf = map(elfFile);
    if (elf.limit() < PAGE || elf.getInt(0) != ELF_MAGIC) {
      throw new IOException(image + " holds no ELF file");
    }
    int setup = setupBytes(original);
    try (FileChannel out =
        FileChannel.open(target, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      writeAt(out, 0, original.slice(0, setup));
      writeAt(out, setup, entry((int) elf.getLong(0x18)));
      for (int i = 0; i < elf.getChar(0x38); i++) {
        int header = (int) elf.getLong(0x20) + i * elf.getChar(0x36);
        if (elf.getInt(header) == LOADED_SEGMENT) {
          ByteBuffer content =
              elf.slice((int) elf.getLong(header + 0x08), (int) elf.getLong(header + 0x20));
          writeAt(out, setup + elf.getLong(header + 0x18) - BASE, content);
        }
      }
      int paragraphs = (int) ((out.size() - setup) / 16);
      writeAt(out, KernelImage.SYSTEM_SIZE, littleEndian(Integer.BYTES).putInt(0, paragraphs));
    }
  }

  /** Code, a GDT, and page tables that map the first 4 GiB to themselves. ESI is left alone. */
  private static ByteBuffer entry(int kernelEntry) {
    ByteBuffer page = littleEndian(7 * PAGE);
    HexFormat hex = HexFormat.of();
    page.put(hex.parseHex("fafc")); // cli; cld
    page.put(hex.parseHex("0f0115")).putInt(BASE + GDT_POINTER); // lgdt
    page.put(hex.parseHex("0f20e083c8200f22e0")); // CR4 |= PAE
    page.put(hex.parseHex("b8"))
        .putInt(BASE + PAGE)
        .put(hex.parseHex("0f22d8")); // CR3 = the tables
    page.put(hex.parseHex("b9800000c00f320fbae8080f30")); // EFER |= LME
    page.put(hex.parseHex("b8330005800f22c0")); // CR0 = PG, AM, WP, NE, ET, MP, PE
    page.put(hex.parseHex("ea")).putInt(kernelEntry).putShort((short) 0x10); // ljmp

    // The protocol's selectors: 0x10 is flat 64-bit code, and 0x18 flat data.
    page.putLong(GDT + 0x10, 0x00af_9a00_0000_ffffL).putLong(GDT + 0x18, 0x00cf_9200_0000_ffffL);
    page.putShort(GDT_POINTER, (short) 0x1f).putInt(GDT_POINTER + 2, BASE + GDT);

    page.putLong(PAGE, BASE + 2 * PAGE + PRESENT_WRITABLE);
    for (int gibibyte = 0; gibibyte < 4; gibibyte++) {
      page.putLong(2 * PAGE + gibibyte * 8, BASE + (3L + gibibyte) * PAGE + PRESENT_WRITABLE);
    }
    for (int i = 0; i < 4 * 512; i++) {
      page.putLong(3 * PAGE + i * 8, (long) i << 21 | LARGE_PAGE | PRESENT_WRITABLE);
    }
    return page.clear();
  }

  private static int setupBytes(ByteBuffer image) {
    return (Byte.toUnsignedInt(image.get(KernelImage.SETUP_SECTORS)) + 1) * KernelImage.SECTOR;
  }

  private static void writeAt(FileChannel out, long position, ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      out.write(bytes, position + bytes.position());
    }
  }

  private static ByteBuffer map(Path file) throws IOException {
    try (FileChannel in = FileChannel.open(file)) {
      return in.map(FileChannel.MapMode.READ_ONLY, 0, in.size()).order(ByteOrder.LITTLE_ENDIAN);
    }
  }

  private static ByteBuffer littleEndian(int bytes) {
    return ByteBuffer.allocate(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}

package drowse.launcher.twin;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.function.LongBinaryOperator;

/** Reads {@code nvme id-ctrl -o binary}: the Identify Controller structure itself. */
final class BinaryReport {
  private static final int SIZE = 4096;
  private static final int DESCRIPTORS = 2048;
  private static final int DESCRIPTOR_SIZE = 32;

  private BinaryReport() {}

  /** No encoding of text has a run of eight zero bytes; the reserved fields do. */
  static boolean recognises(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1).contains("\0".repeat(8));
  }

  static void read(byte[] bytes, Findings findings) {
    // A shell may add a line end.
    if (bytes.length < SIZE
        || !text(bytes, SIZE, bytes.length - SIZE).isBlank()
        || bytes.length > SIZE + 2) {
      throw findings.refusal(
          0,
          "this binary file has %d bytes, but one drive's 'nvme id-ctrl -o binary' has %d"
              .formatted(bytes.length, SIZE));
    }
    if (!text(bytes, Field.MN.offset, Field.MN.bytes).strip().matches("[ -~]+")) {
      throw findings.refusal(
          0, "this binary file names no model, so it is not from 'nvme id-ctrl'");
    }
    ByteBuffer data = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    for (Field field : Field.values()) {
      if (field.notation == Field.Notation.TEXT) {
        findings.text(field, 0, text(bytes, field.offset, field.bytes));
      } else {
        findings.number(field, 0, () -> unsigned(data, field.offset, field.bytes));
      }
    }
    for (int state = 0; state <= unsigned(data, Field.NPSS.offset, 1); state++) {
      int start = DESCRIPTORS + state * DESCRIPTOR_SIZE;
      findings.row(state, 0, row -> readDescriptor(data, start, row));
    }
  }

  /** NVMe 2.3 Figure 329. */
  private static void readDescriptor(ByteBuffer data, int start, StateRow row) {
    LongBinaryOperator at = (offset, size) -> unsigned(data, start + (int) offset, (int) size);
    row.maxPower(at.applyAsLong(0, 2), at.applyAsLong(3, 1));
    row.latencies(at.applyAsLong(4, 4), at.applyAsLong(8, 4));
    row.rank("rrt", at.applyAsLong(12, 1));
    row.rank("rrl", at.applyAsLong(13, 1));
    row.rank("rwt", at.applyAsLong(14, 1));
    row.rank("rwl", at.applyAsLong(15, 1));
    row.packedPowers(
        at.applyAsLong(16, 2), at.applyAsLong(18, 1), at.applyAsLong(20, 2), at.applyAsLong(22, 1));
  }

  private static long unsigned(ByteBuffer data, int offset, int size) {
    return data.getLong(offset) & ((1L << (8 * size)) - 1);
  }

  private static String text(byte[] bytes, int offset, int size) {
    return new String(bytes, offset, size, StandardCharsets.ISO_8859_1).replace('\0', ' ');
  }
}

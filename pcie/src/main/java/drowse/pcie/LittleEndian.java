package drowse.pcie;

/** Register values in the byte order of the bus. */
public final class LittleEndian {
  private LittleEndian() {}

  public static byte[] bytes(int value, int count) {
    byte[] data = new byte[count];
    for (int i = 0; i < count; i++) {
      data[i] = (byte) (value >>> (8 * i));
    }
    return data;
  }

  /** The value of one to four bytes. */
  public static int get(byte[] data, int offset, int bytes) {
    int value = 0;
    for (int i = 0; i < bytes; i++) {
      value |= (data[offset + i] & 0xff) << (8 * i);
    }
    return value;
  }
}

package drowse.nvme.command;

/** Fields of a dword, numbered as the specification numbers them. Java's integers are signed. */
public final class Bits {
  private static final long MAX_DWORD = 0xffff_ffffL;

  private Bits() {}

  public static int field(int dword, int high, int low) {
    return (dword << (31 - high)) >>> (31 - high + low);
  }

  public static boolean isSet(int dword, int bit) {
    return field(dword, bit, bit) != 0;
  }

  public static int flag(boolean set, int bit) {
    return set ? 1 << bit : 0;
  }

  public static long qword(int low, int high) {
    return (long) high << 32 | Integer.toUnsignedLong(low);
  }

  /** A count as a dword that sticks at FFFFFFFFh. */
  public static int saturated(long count) {
    return (int) Math.min(count, MAX_DWORD);
  }
}

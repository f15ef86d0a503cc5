package drowse.nvme.command;

/** The ranges of host memory that hold one command's data, with neighbours merged. Reused. */
public final class Extents {
  /** More than the PRPs of the largest transfer, and the most SGL descriptors in a command. */
  static final int CAPACITY = 4096;

  private final long[] addresses = new long[CAPACITY];
  private final int[] lengths = new int[CAPACITY];
  private int count;

  public int count() {
    return count;
  }

  public long address(int index) {
    return addresses[index];
  }

  public int length(int index) {
    return lengths[index];
  }

  void clear() {
    count = 0;
  }

  void add(long address, int length) {
    if (count > 0 && addresses[count - 1] + lengths[count - 1] == address) {
      lengths[count - 1] += length;
    } else {
      addresses[count] = address;
      lengths[count++] = length;
    }
  }
}

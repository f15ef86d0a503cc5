package drowse.nvme.command;

import drowse.pcie.HostMemory;

/** Follows a scatter gather list of data blocks and segments (NVMe 2.3 §4.3.2). */
final class SglWalker {
  private static final int DESCRIPTOR_BYTES = 16;
  private static final int DATA_BLOCK = 0x00;
  private static final int SEGMENT = 0x20;
  private static final int LAST_SEGMENT = 0x30;

  private SglWalker() {}

  static void walk(Command command, int bytes, HostMemory memory, Extents into) {
    long address = command.pointer1();
    long lengthAndType = command.pointer2();
    long left = bytes;
    long next = 0;
    long remainingInSegment = 0;
    boolean inLastSegment = false;
    for (int seen = 1; seen <= Extents.CAPACITY; seen++) {
      int type = (int) (lengthAndType >>> 56);
      long length = Integer.toUnsignedLong((int) lengthAndType);
      switch (type) {
        case DATA_BLOCK -> {
          Status.INVALID_SGL_DATA_LENGTH.unless(length <= left);
          if (length > 0) {
            into.add(address, (int) length);
          }
          left -= length;
          if (remainingInSegment == 0) {
            Status.INVALID_SGL_DATA_LENGTH.unless(left == 0);
            return;
          }
        }
        case SEGMENT, LAST_SEGMENT -> {
          Status.INVALID_SGL_DESCRIPTOR_COUNT.unless(remainingInSegment == 0);
          Status.INVALID_SGL_SEGMENT.unless(
              !inLastSegment && length > 0 && length % DESCRIPTOR_BYTES == 0);
          Status.INVALID_SGL_SEGMENT.unless(address % Long.BYTES == 0);
          next = address;
          remainingInSegment = length / DESCRIPTOR_BYTES;
          inLastSegment = type == LAST_SEGMENT;
        }
        default -> throw Status.INVALID_SGL_DESCRIPTOR_TYPE.failure();
      }
      address = memory.readLong(next);
      lengthAndType = memory.readLong(next + Long.BYTES);
      next += DESCRIPTOR_BYTES;
      remainingInSegment--;
    }
    throw Status.INVALID_SGL_DESCRIPTOR_COUNT.failure();
  }
}

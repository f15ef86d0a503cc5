package drowse.nvme.command;

import drowse.pcie.HostMemory;

/** Follows Physical Region Page entries and lists (NVMe 2.3 §4.3.1). */
final class PrpWalker {
  private static final int PAGE = DataTransfer.PAGE_BYTES;

  private PrpWalker() {}

  static void walk(Command command, int bytes, HostMemory memory, Extents into) {
    long first = command.pointer1();
    Status.INVALID_PRP_OFFSET.unless(first % 4 == 0);
    int head = Math.min(bytes, PAGE - offset(first));
    into.add(first, head);
    int left = bytes - head;
    if (left > PAGE) {
      walkList(command.pointer2(), left, memory, into);
    } else if (left > 0) {
      into.add(page(command.pointer2()), left);
    }
  }

  // A chained list starts on a page boundary, so each yields data and a loop ends with the length.
  private static void walkList(long list, int bytes, HostMemory memory, Extents into) {
    Status.INVALID_PRP_OFFSET.unless(list % Long.BYTES == 0);
    long at = list;
    int left = bytes;
    while (left > 0) {
      long entry = page(memory.readLong(at));
      if (offset(at) == PAGE - Long.BYTES && left > PAGE) {
        at = entry;
      } else {
        into.add(entry, Math.min(left, PAGE));
        left -= PAGE;
        at += Long.BYTES;
      }
    }
  }

  private static long page(long entry) {
    Status.INVALID_PRP_OFFSET.unless(offset(entry) == 0);
    return entry;
  }

  private static int offset(long address) {
    return (int) address & (PAGE - 1);
  }
}

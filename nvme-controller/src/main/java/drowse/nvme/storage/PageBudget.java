package drowse.nvme.storage;

import java.io.IOException;
import java.util.BitSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Counts the pages that a disk in memory has taken, and refuses those past its cap. */
final class PageBudget {
  private static final int PAGE_SHIFT = 12;
  private static final int GROUP_SHIFT = 9;
  private static final int GROUP_PAGES = 1 << GROUP_SHIFT;

  private final long capBytes;
  private final NavigableMap<Long, BitSet> groups = new TreeMap<>();
  private long pages;

  PageBudget(long capBytes) {
    this.capBytes = capBytes;
  }

  void take(long offset, long length) throws IOException {
    for (long page = offset >> PAGE_SHIFT; page << PAGE_SHIFT < offset + length; page++) {
      BitSet group = groups.getOrDefault(page >> GROUP_SHIFT, new BitSet(0));
      int index = (int) (page % GROUP_PAGES);
      if (!group.get(index)) {
        // Each group also costs the kernel a page of its tables.
        if ((pages + groups.size()) << PAGE_SHIFT >= capBytes) {
          throw new IOException(
              "a disk in memory holds at most %d MiB on this host; use --image"
                  .formatted(capBytes >> 20));
        }
        group.set(index);
        groups.put(page >> GROUP_SHIFT, group);
        pages++;
      }
    }
  }

  /** Gives back the whole pages of a range. */
  void release(long offset, long length) {
    long first = Math.ceilDiv(offset, 1 << PAGE_SHIFT);
    long end = Math.max(first, (offset + length) >> PAGE_SHIFT);
    Map<Long, BitSet> touched = groups.subMap(first >> GROUP_SHIFT, true, end >> GROUP_SHIFT, true);
    touched.forEach(
        (number, group) -> {
          long base = number << GROUP_SHIFT;
          pages -= group.cardinality();
          group.clear(
              Math.clamp(first - base, 0, GROUP_PAGES), Math.clamp(end - base, 0, GROUP_PAGES));
          pages += group.cardinality();
        });
    touched.values().removeIf(BitSet::isEmpty);
  }
}

package drowse.nvme.features;

import drowse.nvme.command.DataTransfer;
import drowse.nvme.events.EventStream;
import drowse.nvme.events.HostRule;
import drowse.pcie.DmaException;
import drowse.pcie.HostMemory;
import drowse.pcie.endpoint.Endpoint;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * The drive's use of the memory that the host lends it (NVMe 2.3 §8.2.4). It leaves a stamp on
 * pages all over the buffer and looks for the stamps later, as a real drive would for its tables.
 */
public final class HostMemoryBuffer {
  private static final int PAGE = DataTransfer.PAGE_BYTES;

  /** About this many, so that a large buffer does not hold up the drive. */
  private static final int STAMPS = 1024;

  /** One entry of the host's list, at the address {@code entry}. */
  record Descriptor(long entry, long address, long pages) {
    static Descriptor read(HostMemory memory, long entry) {
      return new Descriptor(
          entry,
          memory.readLong(entry),
          Integer.toUnsignedLong((int) memory.readLong(entry + Long.BYTES)));
    }
  }

  private final Endpoint endpoint;
  private final EventStream events;
  private List<Descriptor> descriptors = List.of();
  private boolean inUse;
  private boolean outOfSight;
  private long loans;

  public HostMemoryBuffer(Endpoint endpoint, EventStream events) {
    this.endpoint = endpoint;
    this.events = events;
  }

  /** A number for the present loan of memory, or zero if the drive uses none. */
  public long loan() {
    return inUse && !outOfSight ? loans : 0;
  }

  /** With {@code returned}, the host says that the buffer is as the drive left it. */
  void take(List<Descriptor> list, boolean returned) {
    // After a hibernation the host rightly returns a buffer other than the last one seen.
    if (returned && list.equals(descriptors)) {
      findDamage().ifPresent(damage -> report(damage, "the host returned it as unchanged"));
    }
    descriptors = list;
    stampedPages().forEach(page -> endpoint.memory().writeLong(page, stamp(page)));
    inUse = true;
    outOfSight = false;
    loans++;
  }

  /** Reads the buffer, as the drive does in its work. */
  public void use() {
    outOfSight = false;
    try {
      check("the drive was using it");
    } catch (DmaException _) {
      // QEMU unmaps and remaps all RAM at times.
    }
  }

  /** The drive has its last look, and the buffer is the host's again. */
  public void giveBack(String occasion) {
    String when = "it was still enabled at " + occasion;
    try {
      check(when);
    } catch (DmaException e) {
      report(String.valueOf(e.getMessage()), when);
    }
    inUse = false;
  }

  /** The drive cannot reach the buffer, so a change harms it only if it is put to work again. */
  public void loseSight() {
    outOfSight = true;
  }

  /** The drive forgets the buffer, with no chance of a last look. */
  public void abandon() {
    inUse = false;
  }

  private void check(String when) {
    if (loan() != 0 && endpoint.canReachMemory()) {
      findDamage().ifPresent(damage -> report(damage, when));
    }
  }

  private Optional<String> findDamage() {
    HostMemory memory = endpoint.memory();
    if (!descriptors.stream()
        .allMatch(known -> known.equals(Descriptor.read(memory, known.entry)))) {
      return Optional.of("the buffer's descriptor list has changed");
    }
    return stampedPages()
        .filter(page -> memory.readLong(page) != stamp(page))
        .mapToObj("the buffer's page at 0x%x has lost what the drive wrote"::formatted)
        .findFirst();
  }

  private void report(String damage, String when) {
    inUse = false;
    events.ruleBroken(HostRule.HOST_MEMORY_CHANGED, damage + ", though " + when);
  }

  private LongStream stampedPages() {
    long stride = Math.max(1, descriptors.stream().mapToLong(Descriptor::pages).sum() / STAMPS);
    return descriptors.stream()
        .flatMapToLong(
            part ->
                LongStream.iterate(0, page -> page < part.pages, page -> page + stride)
                    .map(page -> part.address + page * PAGE));
  }

  /** Never zero, and unlike its neighbours. */
  private static long stamp(long address) {
    return (address + 1) * 0x9e37_79b9_7f4a_7c15L;
  }
}

package drowse.nvme.io;

import drowse.nvme.command.Command;
import drowse.pcie.time.Timeline;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The writes that a loss of power may take, oldest first. Their data is on the disk already, so
 * that a killed server loses nothing; what is kept here is what they replaced.
 */
final class DirtyWrites {
  /** Past this, the oldest writes count as written back. */
  static final int CAPACITY_BYTES = 32 << 20;

  /** Puts old bytes back on the disk. */
  interface Restorer {
    void restore(long offset, byte[] bytes) throws IOException;
  }

  private static final class Write {
    final int namespace;
    final long offset;
    final int blockSize;

    /** Null if the write cannot be lost; it may then stand for a run of writes. */
    final byte @Nullable [] replaced;

    /** Blocks that a later, durable write has covered. */
    final BitSet superseded = new BitSet(0);

    long bytes;
    long time;

    Write(Namespace namespace, long offset, byte @Nullable [] replaced) {
      this.namespace = namespace.id();
      this.offset = offset;
      this.replaced = replaced;
      blockSize = namespace.blockSize();
    }
  }

  private final Deque<Write> writes = new ArrayDeque<>();
  private final CacheLoss.Kind loss;
  private final SplittableRandom random;
  private @Nullable Write run;
  private long bytes;

  DirtyWrites(CacheLoss loss) {
    this.loss = loss.kind();
    random = new SplittableRandom(loss.seed());
  }

  boolean canBeLost() {
    return loss != CacheLoss.Kind.NONE;
  }

  long bytes() {
    return bytes;
  }

  /** Adds a write that a loss of power would undo. */
  void add(Namespace namespace, long offset, byte[] replaced, long time) {
    writes.add(new Write(namespace, offset, replaced));
    grow(replaced.length, time);
  }

  /** Only counts a write. A run of them shares one entry, so this allocates next to nothing. */
  void count(Namespace namespace, long length, long time) {
    if (run == null || run.namespace != namespace.id()) {
      run = new Write(namespace, 0, null);
      writes.add(run);
    }
    grow(length, time);
  }

  /** Keeps later writes apart from earlier ones, for a Flush that covers only those. */
  void endRun() {
    run = null;
  }

  /** What is about to be written there is durable, so no earlier write may be undone over it. */
  void supersede(long offset, long length) {
    if (canBeLost()) {
      for (Write write : writes) {
        long from = Math.max(offset, write.offset) - write.offset;
        long to = Math.min(offset + length, write.offset + write.bytes) - write.offset;
        if (from < to) {
          write.superseded.set((int) from / write.blockSize, (int) to / write.blockSize);
        }
      }
    }
  }

  /** Makes the writes to a namespace, or to all, durable up to and including a time. */
  void settle(int namespace, long time) {
    run = null;
    writes.removeIf(
        write ->
            write.time <= time
                && (namespace == Command.ALL_NAMESPACES || write.namespace == namespace));
    bytes = writes.stream().mapToLong(write -> write.bytes).sum();
  }

  void settleAll() {
    settle(Command.ALL_NAMESPACES, Timeline.NEVER);
  }

  /** Undoes writes, newest first, and returns how many of their bytes were lost. */
  long lose(Restorer disk) throws IOException {
    Set<Long> keptBlocks = new HashSet<>();
    long lost = 0;
    try {
      for (Write write : writes.reversed()) {
        if (write.replaced != null) {
          lost += undo(write, write.replaced, keptBlocks, disk);
        }
      }
    } finally {
      settleAll();
    }
    return lost;
  }

  private long undo(Write write, byte[] replaced, Set<Long> keptBlocks, Restorer disk)
      throws IOException {
    // The chance of each block: none, a half or all, so that a write is kept, torn or lost.
    double chance = loss == CacheLoss.Kind.ALL ? 1 : random.nextInt(3) / 2.0;
    long lost = 0;
    for (int at = 0; at < replaced.length; at += write.blockSize) {
      if (write.superseded.get(at / write.blockSize) || keptBlocks.contains(write.offset + at)) {
        continue;
      }
      if (random.nextDouble() < chance) {
        disk.restore(write.offset + at, Arrays.copyOfRange(replaced, at, at + write.blockSize));
        lost += write.blockSize;
      } else {
        keptBlocks.add(write.offset + at);
      }
    }
    return lost;
  }

  private void grow(long length, long time) {
    Write newest = writes.getLast();
    newest.bytes += length;
    newest.time = time;
    bytes += length;
    while (bytes > CAPACITY_BYTES) {
      Write oldest = writes.getFirst();
      long part = canBeLost() ? oldest.bytes : Math.min(oldest.bytes, bytes - CAPACITY_BYTES);
      oldest.bytes -= part;
      bytes -= part;
      if (oldest.bytes == 0) {
        writes.removeFirst();
      }
    }
  }
}

package drowse.launcher.bench;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import java.util.concurrent.TimeUnit;

/** The host's end of a submission queue and its completion queue. It polls; it has no interrupt. */
final class QueuePair {
  static final int ENTRIES = 64;

  /** A page for the submissions, then a page for the completions. */
  static final int SIZE = 2 * LoadGenerator.PAGE;

  static final int NONE = -1;

  private static final long SUBMISSION_SIZE = 64;
  private static final long COMPLETION_SIZE = 16;
  private static final long COMPLETION_STATUS = 12;
  private static final int PHASE = 1 << 16;
  private static final long PATIENCE_NANOS = TimeUnit.SECONDS.toNanos(30);

  /** Doorbell 2n is the tail of submission queue n; 2n + 1 is its completion queue's head. */
  interface Doorbells {
    void ring(int doorbell, int value);
  }

  private final int id;
  private final MemorySegment memory;
  private final Doorbells doorbells;
  private int tail;
  private int head;
  private int phase = PHASE;

  QueuePair(int id, MemorySegment memory, Doorbells doorbells) {
    this.id = id;
    this.memory = memory;
    this.doorbells = doorbells;
  }

  void add(
      int opcode, int tag, int namespace, long prp1, long prp2, long dwords10And11, int dword12) {
    long entry = tail * SUBMISSION_SIZE;
    memory.set(JAVA_INT, entry, opcode | tag << 16);
    memory.set(JAVA_INT, entry + 4, namespace);
    memory.set(JAVA_LONG, entry + 24, prp1);
    memory.set(JAVA_LONG, entry + 32, prp2);
    memory.set(JAVA_LONG, entry + 40, dwords10And11);
    memory.set(JAVA_INT, entry + 48, dword12);
    tail = (tail + 1) % ENTRIES;
  }

  void submit() {
    doorbells.ring(2 * id, tail);
  }

  /** Returns the tag of the next completed command, or {@link #NONE}. A failed one throws. */
  int poll() {
    int status =
        memory.get(JAVA_INT, LoadGenerator.PAGE + head * COMPLETION_SIZE + COMPLETION_STATUS);
    VarHandle.acquireFence();
    if ((status & PHASE) != phase) {
      return NONE;
    }
    if (status >>> 17 != 0) {
      throw new IllegalStateException("a command failed with status 0x%x".formatted(status >>> 17));
    }
    head = (head + 1) % ENTRIES;
    if (head == 0) {
      phase ^= PHASE;
    }
    return status & 0xffff;
  }

  /** Spins until a command completes, and returns its tag. */
  int await() {
    long start = 0;
    for (int spins = 1; ; spins++) {
      int tag = poll();
      if (tag != NONE) {
        return tag;
      }
      if (spins % 0x10000 == 0) {
        start = start == 0 ? System.nanoTime() : start;
        if (System.nanoTime() - start > PATIENCE_NANOS) {
          throw new IllegalStateException("the drive stopped completing commands");
        }
      }
    }
  }

  void acknowledge() {
    doorbells.ring(2 * id + 1, head);
  }

  /** Submits the one command that was added and waits for it. */
  void complete() {
    submit();
    await();
    acknowledge();
  }
}

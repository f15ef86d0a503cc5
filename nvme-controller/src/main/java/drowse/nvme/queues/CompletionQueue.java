package drowse.nvme.queues;

import drowse.nvme.command.Bits;
import drowse.nvme.command.Completion;
import drowse.pcie.HostMemory;

/** A queue of results for the host. A slot is reserved before a command is taken. */
final class CompletionQueue extends Ring {
  static final int ENTRY_BYTES = 16;

  private static final int PHASE = 1 << 16;

  final int vector;
  final boolean interrupts;
  private int reserved;
  private int phase = PHASE;

  CompletionQueue(int id, long base, int size, int vector, boolean interrupts) {
    super(id, base, size);
    this.vector = vector;
    this.interrupts = interrupts;
  }

  @Override
  int doorbell() {
    return Doorbells.headIndex(id);
  }

  @Override
  boolean ring(int position) {
    boolean possible = fromHead(position) <= entries();
    head = possible ? position : head;
    return possible;
  }

  boolean hasRoom() {
    return entries() + reserved < size - 1;
  }

  void reserve() {
    reserved++;
  }

  void release() {
    reserved--;
  }

  /** Fills a reserved slot (NVMe 2.3 §4.2). */
  void post(HostMemory memory, SubmissionQueue source, int commandId, Completion result) {
    long entry = base + (long) tail * ENTRY_BYTES;
    memory.writeLong(entry, Bits.qword(result.dword0(), result.dword1()));
    memory.writeIntRelease(entry + 8, source.id << 16 | source.head);
    memory.writeIntRelease(entry + 12, result.status().field() << 17 | phase | commandId);
    reserved--;
    tail = after(tail);
    phase ^= tail == 0 ? PHASE : 0;
  }

  @Override
  public String toString() {
    return "completion queue " + id;
  }
}

package drowse.nvme.queues;

import drowse.nvme.command.Command;
import drowse.pcie.HostMemory;

/** A queue of commands from the host. */
final class SubmissionQueue extends Ring {
  final CompletionQueue completions;

  SubmissionQueue(int id, long base, int size, CompletionQueue completions) {
    super(id, base, size);
    this.completions = completions;
  }

  @Override
  int doorbell() {
    return Doorbells.tailIndex(id);
  }

  @Override
  boolean ring(int position) {
    boolean possible = fromHead(position) >= entries();
    tail = possible ? position : tail;
    return possible;
  }

  boolean isAdmin() {
    return id == 0;
  }

  Command fetch(HostMemory memory) {
    Command command = Command.read(memory, base + (long) head * Command.BYTES);
    head = after(head);
    return command;
  }

  @Override
  public String toString() {
    return "submission queue " + id;
  }
}

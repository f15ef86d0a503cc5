package drowse.nvme.queues;

/** What submission and completion queues share: a circle of entries (NVMe 2.3 §3.3.1). */
abstract sealed class Ring permits SubmissionQueue, CompletionQueue {
  final int id;
  final long base;
  final int size;
  int head;
  int tail;

  /** The doorbell's last value, good or bad, so that a bad one is reported once. */
  long lastRung;

  Ring(int id, long base, int size) {
    this.id = id;
    this.base = base;
    this.size = size;
  }

  abstract int doorbell();

  /** Moves the host's end of the queue, unless no host could have moved it there. */
  abstract boolean ring(int position);

  final boolean isEmpty() {
    return head == tail;
  }

  final int entries() {
    return fromHead(tail);
  }

  final int fromHead(int position) {
    return position >= head ? position - head : position - head + size;
  }

  final int after(int position) {
    return position + 1 == size ? 0 : position + 1;
  }
}

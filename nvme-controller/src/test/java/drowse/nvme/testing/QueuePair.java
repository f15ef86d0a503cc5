package drowse.nvme.testing;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;

/** The host's side of a submission queue and its completion queue. */
public final class QueuePair {
  public final int id;
  public final int size;
  public final long submissions;
  public final long completions;
  private final Bus bus;
  private final List<Result> received = new ArrayList<>();
  private int tail;
  private int head;
  private int phase = 1;
  private int nextCommandId;

  public QueuePair(Bus bus, int id, int size, long submissions, long completions) {
    this.bus = bus;
    this.id = id;
    this.size = size;
    this.submissions = submissions;
    this.completions = completions;
    bus.at(completions).asSlice(0, size * 16L).fill((byte) 0);
  }

  /** Writes a command into the queue without ringing, and returns its identifier. */
  public int place(Request request) {
    int commandId = nextCommandId++ & 0xffff;
    int[] dwords = request.dwords.clone();
    dwords[0] |= commandId << 16;
    put(MemorySegment.ofArray(dwords));
    return commandId;
  }

  public int submit(Request request) {
    int commandId = place(request);
    bus.writeRegister(0x1000 + id * 8, tail);
    return commandId;
  }

  /** Submits these 64 bytes as they are. */
  public void submit(byte[] entry) {
    put(MemorySegment.ofArray(entry));
    bus.writeRegister(0x1000 + id * 8, tail);
  }

  /** Hands back a completion for every command so far, whether or not it has come. */
  public void acknowledgeAll() {
    bus.writeRegister(0x1004 + id * 8, tail);
  }

  /** The commands that create this pair, which interrupts on the vector of its own number. */
  public List<Request> creation() {
    int shape = (size - 1) << 16 | id;
    return List.of(
        new Request(0x05).pointers(completions, 0).dword(10, shape).dword(11, id << 16 | 3),
        new Request(0x01).pointers(submissions, 0).dword(10, shape).dword(11, id << 16 | 1));
  }

  public Result run(Request request) {
    return await(submit(request));
  }

  public Result await(int commandId) {
    bus.await("command " + commandId + " of queue " + id, () -> hasCompleted(commandId));
    Result result =
        received.stream().filter(found -> found.commandId() == commandId).findFirst().orElseThrow();
    received.remove(result);
    return result;
  }

  /** Consumes what the drive has posted so far, and looks for this command in it. */
  public boolean hasCompleted(int commandId) {
    while ((entryDword(3) >> 16 & 1) == phase) {
      VarHandle.acquireFence();
      received.add(
          new Result(
              entryDword(3) & 0xffff, entryDword(3) >> 17 & 0x7ff, entryDword(0), entryDword(1)));
      head = (head + 1) % size;
      phase ^= head == 0 ? 1 : 0;
      bus.writeRegister(0x1004 + id * 8, head);
    }
    return received.stream().anyMatch(result -> result.commandId() == commandId);
  }

  private void put(MemorySegment entry) {
    MemorySegment.copy(entry, 0, bus.at(submissions), tail * 64L, 64);
    tail = (tail + 1) % size;
  }

  private int entryDword(int index) {
    return bus.at(completions).get(ValueLayout.JAVA_INT_UNALIGNED, head * 16L + index * 4L);
  }
}

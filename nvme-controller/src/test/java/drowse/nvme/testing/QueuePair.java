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

  QueuePair(Bus bus, int id, int size, long submissions, long completions) {
    this.bus = bus;
    this.id = id;
    this.size = size;
    this.submissions = submissions;
    this.completions = completions;
    bus.memory().asSlice(completions - Bus.MEMORY_BASE, size * 16L).fill((byte) 0);
  }

  /** Writes a command into the queue without ringing, and returns its identifier. */
  public int place(Request request) {
    int commandId = nextCommandId++ & 0xffff;
    int[] dwords = request.dwords.clone();
    dwords[0] |= commandId << 16;
    MemorySegment.copy(
        dwords,
        0,
        bus.memory(),
        ValueLayout.JAVA_INT,
        submissions - Bus.MEMORY_BASE + tail * 64L,
        16);
    tail = (tail + 1) % size;
    return commandId;
  }

  public int submit(Request request) {
    int commandId = place(request);
    bus.writeRegister(0x1000 + id * 8, tail);
    return commandId;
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

  private int entryDword(int index) {
    return bus.memory()
        .get(ValueLayout.JAVA_INT, completions - Bus.MEMORY_BASE + head * 16L + index * 4L);
  }
}

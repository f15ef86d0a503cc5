package drowse.nvme.queues;

import drowse.nvme.async.AsyncEventKind;
import drowse.nvme.async.AsyncEvents;
import drowse.nvme.events.EventStream;
import drowse.nvme.events.HostRule;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The queues that exist, and what their doorbells say. */
public final class Queues {
  public static final int MAX_IO_QUEUES = 64;
  public static final int MAX_ENTRIES = 1024;

  private final Doorbells doorbells;
  private final EventStream events;
  private final AsyncEvents asyncEvents;
  private final List<SubmissionQueue> submissions = new ArrayList<>();
  private final List<CompletionQueue> completions = new ArrayList<>();
  private final BitSet submissionIds = new BitSet();
  private int allowedSubmissions;
  private int allowedCompletions;
  private boolean lost;

  public Queues(Doorbells doorbells, EventStream events, AsyncEvents asyncEvents) {
    this.doorbells = doorbells;
    this.events = events;
    this.asyncEvents = asyncEvents;
  }

  public void createAdmin(
      long submissionBase, int submissionSize, long completionBase, int completionSize) {
    doorbells.reset();
    CompletionQueue admin = new CompletionQueue(0, completionBase, completionSize, 0, true);
    add(admin);
    add(new SubmissionQueue(0, submissionBase, submissionSize, admin));
  }

  /** Feature 07h. */
  public void allow(int submissionQueues, int completionQueues) {
    allowedSubmissions = submissionQueues;
    allowedCompletions = completionQueues;
  }

  public boolean hasIoQueues() {
    return completions.size() > 1;
  }

  public int ioSubmissionQueues() {
    return Math.max(0, submissions.size() - 1);
  }

  boolean isFreeSubmissionId(int id) {
    return id <= allowedSubmissions && !submissionIds.get(id);
  }

  boolean isFreeCompletionId(int id) {
    return id <= allowedCompletions && completion(id).isEmpty();
  }

  Optional<SubmissionQueue> submission(int id) {
    return submissions.stream().filter(queue -> queue.id == id).findAny();
  }

  Optional<CompletionQueue> completion(int id) {
    return completions.stream().filter(queue -> queue.id == id).findAny();
  }

  /** The admin queue comes first. */
  List<SubmissionQueue> submissions() {
    return submissions;
  }

  void add(Ring queue) {
    doorbells.preset(queue.doorbell(), 0);
    switch (queue) {
      case CompletionQueue completion -> completions.add(completion);
      case SubmissionQueue submission -> {
        submissions.add(submission);
        submissionIds.set(submission.id);
      }
    }
  }

  void remove(Ring queue) {
    // The shadow is the host's to clear; doing it here would hide a host that forgets.
    doorbells.clearRegister(queue.doorbell());
    switch (queue) {
      case CompletionQueue completion -> completions.remove(completion);
      case SubmissionQueue submission -> {
        submissions.remove(submission);
        submissionIds.clear(submission.id);
      }
    }
  }

  void reset() {
    submissions.clear();
    completions.clear();
    submissionIds.clear();
    lost = false;
    doorbells.reset();
  }

  /** Forgets the I/O queues without a word to the host. */
  void loseIoQueues() {
    submissions.removeIf(queue -> queue.id != 0);
    completions.removeIf(queue -> queue.id != 0);
    submissionIds.clear(1, MAX_IO_QUEUES + 1);
    lost = true;
  }

  void useShadows(long shadowPage, long eventIndexPage) {
    readTails();
    readHeads();
    doorbells.useShadows(shadowPage, eventIndexPage);
    findStaleShadow();
    submissions.stream().skip(1).forEach(queue -> doorbells.preset(queue.doorbell(), queue.tail));
    completions.stream().skip(1).forEach(queue -> doorbells.preset(queue.doorbell(), queue.head));
  }

  /** Whether I/O commands wait in their queues, as far as the doorbells have said. */
  public boolean hasUnfetchedIo() {
    for (int i = 1; i < submissions.size(); i++) {
      if (!submissions.get(i).isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** Says whether the host has submitted anything new. */
  public boolean readTails() {
    return readAll(submissions);
  }

  /** Heads are read only when they matter, which keeps the host's cache line with the host. */
  boolean hasRoom(CompletionQueue queue) {
    return queue.hasRoom() || (read(queue) && queue.hasRoom());
  }

  /** Whether a queue that interrupts has entries that the host has not consumed. */
  boolean awaitsHost() {
    readHeads();
    for (CompletionQueue queue : completions) {
      if (queue.interrupts && !queue.isEmpty()) {
        return true;
      }
    }
    return false;
  }

  /** Asks for real rings in place of shadow ones, and says whether the host got in first. */
  public boolean prepareToSleep() {
    if (doorbells.isShadowed()) {
      submissions.forEach(queue -> doorbells.askForRing(queue.doorbell(), queue.tail));
      completions.forEach(queue -> doorbells.askForRing(queue.doorbell(), queue.head));
      VarHandle.fullFence();
    }
    if (!submissions.isEmpty() && !lost) {
      findStrayRings();
    }
    boolean consumed = readHeads();
    return readTails() || consumed;
  }

  /** A shadow that the host has only cleared is fine: the drive fills it in. */
  private void findStaleShadow() {
    for (Ring queue : Stream.<Ring>concat(submissions.stream(), completions.stream()).toList()) {
      long shadow = doorbells.read(queue.doorbell());
      if (shadow > 0 && shadow != queue.lastRung) {
        events.ruleBroken(
            HostRule.STALE_SHADOW_DOORBELLS,
            "the shadow doorbell of %s holds %d, but the queue is at %d"
                .formatted(queue, shadow, queue.lastRung));
        return;
      }
    }
  }

  private boolean readHeads() {
    return readAll(completions);
  }

  private boolean readAll(List<? extends Ring> queues) {
    boolean moved = false;
    for (int i = 0; i < queues.size(); i++) {
      moved |= read(queues.get(i));
    }
    return moved;
  }

  private boolean read(Ring queue) {
    long value = doorbells.read(queue.doorbell());
    if (value == queue.lastRung || value == Doorbells.UNREADABLE) {
      return false;
    }
    queue.lastRung = value;
    if (value >= queue.size || !queue.ring((int) value)) {
      events.ruleBroken(
          HostRule.DOORBELL_MISUSE,
          "%s has %d entries, head %d and tail %d, but its doorbell got %d"
              .formatted(queue, queue.size, queue.head, queue.tail, value));
      asyncEvents.raise(AsyncEventKind.INVALID_DOORBELL_VALUE);
    }
    return true;
  }

  // Completion doorbells are left out: a host may drain a queue that it has just deleted.
  private void findStrayRings() {
    for (int id = 1; id <= MAX_IO_QUEUES + 1; id++) {
      if (doorbells.register(Doorbells.tailIndex(id)) != 0 && !submissionIds.get(id)) {
        doorbells.clearRegister(Doorbells.tailIndex(id));
        events.ruleBroken(
            HostRule.DOORBELL_MISUSE, "submission queue " + id + " was rung but does not exist");
        asyncEvents.raise(AsyncEventKind.INVALID_DOORBELL_REGISTER);
      }
    }
  }
}

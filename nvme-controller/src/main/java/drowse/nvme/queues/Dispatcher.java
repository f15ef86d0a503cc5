package drowse.nvme.queues;

import drowse.nvme.async.AsyncEvents;
import drowse.nvme.command.Command;
import drowse.nvme.command.CommandTable;
import drowse.nvme.command.Completion;
import drowse.nvme.command.Status;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.faults.CommandHolds;
import drowse.nvme.faults.Effect;
import drowse.nvme.faults.FaultEngine;
import drowse.nvme.faults.Hold;
import drowse.nvme.faults.Trigger;
import drowse.nvme.health.ErrorHistory;
import drowse.nvme.io.IoCommands;
import drowse.nvme.io.WriteCache;
import drowse.pcie.endpoint.Endpoint;
import drowse.pcie.time.Timeline;
import java.util.List;
import java.util.function.Predicate;

/** Takes commands from their queues, runs each when it is due and posts its completion. */
public final class Dispatcher {
  /** The work of one turn is bounded, so that a register read never waits long. */
  private static final int COMMANDS_PER_TURN = 64;

  private final Timeline timeline;
  private final EventStream events;
  private final AsyncEvents asyncEvents;
  private final ErrorHistory errors;
  private final FaultEngine faults;
  private final CommandHolds holds;
  private final Endpoint endpoint;
  private final Queues queues;
  private final Interrupter interrupter;
  private final CommandTable admin;
  private final IoCommands io;

  private final InFlight inFlight;
  private final boolean traceIo;
  private int burst = COMMANDS_PER_TURN;
  private int nextQueue;
  private int budget;
  private long ioFetched;

  /** What runs the commands. */
  public record Handlers(
      CommandTable admin, IoCommands io, WriteCache cache, AsyncEvents asyncEvents) {}

  /** Who hears of them; {@code traceIo} says whether each I/O command is an event. */
  public record Observers(
      FaultEngine faults, ErrorHistory errors, EventStream events, boolean traceIo) {}

  public Dispatcher(
      Timeline timeline,
      Endpoint endpoint,
      Queues queues,
      Interrupter interrupter,
      Handlers handlers,
      Observers observers) {
    this.timeline = timeline;
    this.endpoint = endpoint;
    this.queues = queues;
    this.interrupter = interrupter;
    admin = handlers.admin;
    io = handlers.io;

    asyncEvents = handlers.asyncEvents;
    faults = observers.faults;
    holds = faults.commandHolds();
    errors = observers.errors;
    events = observers.events;
    traceIo = observers.traceIo;
    inFlight = new InFlight(handlers.cache);
  }

  /** Feature 01h: the most commands taken from one queue before the next has its turn. */
  public void setBurst(int commands) {
    burst = commands;
  }

  /**
   * Does one turn's work, and says whether there was any.
   *
   * @throws DmaException if a queue lies outside the host's memory
   */
  public boolean serve(boolean fetching) {
    budget = COMMANDS_PER_TURN;
    completeDue();
    List<SubmissionQueue> submissions = queues.submissions();
    for (int turns = submissions.size(); fetching && turns > 0 && mayGoOn(); turns--) {
      nextQueue = nextQueue + 1 < submissions.size() ? nextQueue + 1 : 0;
      fetchBurst(submissions.get(nextQueue));
    }
    answerAsyncRequests();
    return budget < COMMANDS_PER_TURN;
  }

  /** Sends the interrupts that are due, and returns when the next one is. */
  public long interruptHost() {
    return interrupter.deliver();
  }

  public long nextDue() {
    return inFlight.nextDue();
  }

  /** Commands submitted and not completed, Asynchronous Event Requests aside. */
  public int outstanding() {
    return outstanding(_ -> true);
  }

  public int outstandingIo() {
    return outstanding(queue -> !queue.isAdmin());
  }

  /** Whether anything is yet to be fetched, completed or signalled. */
  public boolean hasWork() {
    return !inFlight.isEmpty()
        || !queues.submissions().getFirst().isEmpty()
        || queues.hasUnfetchedIo()
        || asyncEvents.hasAnswer()
        || interrupter.owesHost();
  }

  /** Whether a hold keeps an I/O command waiting, and so the drive awake. */
  public boolean holdsIo() {
    return inFlight.holdsIo();
  }

  /** How many I/O commands were ever fetched. */
  public long ioFetched() {
    return ioFetched;
  }

  /** A shutdown has begun, so what has not reached the media by now never will. */
  public void abortForShutdown() {
    for (InFlight.Entry entry : inFlight.takeAll(waiting -> waiting.result == null)) {
      inFlight.add(entry.fetched, Completion.of(Status.ABORTED_BY_POWER_LOSS), 0);
    }
  }

  /**
   * A host that sees a complete shutdown may free its queues, so nothing is posted later: what can
   * be is posted now, and the rest is dropped.
   *
   * @throws DmaException if a queue lies outside the host's memory
   */
  public void endForShutdown(boolean mayPost) {
    for (InFlight.Entry entry : inFlight.takeAll(_ -> true)) {
      if (mayPost && entry.result != null && !entry.fetched.hold().isOn()) {
        post(entry.fetched, entry.result);
      }
    }
  }

  public void reset() {
    inFlight.clear();
    queues.reset();
    interrupter.reset();
  }

  public void loseIoQueues() {
    inFlight.takeAll(entry -> !entry.fetched.queue().isAdmin());
    queues.loseIoQueues();
  }

  /** Aborts a command that has not run yet, and says whether there was one. */
  boolean abort(int queueId, int commandId) {
    return abort(
        entry ->
            entry.fetched.queue().id == queueId
                && entry.fetched.command().id() == commandId
                && entry.result == null,
        Status.ABORT_REQUESTED);
  }

  void abortAll(SubmissionQueue queue) {
    abort(entry -> entry.fetched.queue() == queue, Status.ABORTED_BY_QUEUE_DELETION);
  }

  private boolean abort(Predicate<InFlight.Entry> which, Status status) {
    List<InFlight.Entry> aborted = inFlight.takeAll(which);
    aborted.forEach(entry -> post(entry.fetched, Completion.of(status)));
    return !aborted.isEmpty();
  }

  private int outstanding(Predicate<SubmissionQueue> which) {
    queues.readTails();
    return inFlight.count(entry -> which.test(entry.fetched.queue()))
        + queues.submissions().stream().filter(which).mapToInt(Ring::entries).sum();
  }

  private boolean mayGoOn() {
    return budget > 0 && !faults.isHalted();
  }

  private void completeDue() {
    while (inFlight.nextDue() <= timeline.now() && mayGoOn()) {
      budget--;
      InFlight.Entry entry = inFlight.takeNext();
      if (entry.result == null) {
        run(entry.fetched);
      } else if (entry.fetched.hold().isOn()) {
        inFlight.addAfter(entry.fetched.hold(), entry.fetched, entry.result, 0);
      } else {
        post(entry.fetched, entry.result);
      }
    }
  }

  private void fetchBurst(SubmissionQueue queue) {
    for (int left = burst;
        left > 0 && !queue.isEmpty() && mayGoOn() && queues.hasRoom(queue.completions);
        left--) {
      budget--;
      Command command = queue.fetch(endpoint.memory());
      queue.completions.reserve();
      faults.happened(queue.isAdmin() ? Trigger.Kind.ADMIN : Trigger.Kind.IO, command.opcode());
      Fetched fetched = new Fetched(queue, command, timeline.now(), holds.claimCompletion());
      ioFetched += queue.isAdmin() ? 0 : 1;
      long dueAt = queue.isAdmin() ? 0 : io.admit(command);
      if (!queue.isAdmin() && holds.wake().isOn()) {
        inFlight.addAfter(holds.wake(), fetched, null, dueAt);
      } else if (dueAt > timeline.now() || faults.isHalted()) {
        inFlight.add(fetched, null, dueAt);
      } else {
        run(fetched);
      }
    }
  }

  private void run(Fetched taken) {
    SubmissionQueue queue = taken.queue();
    Command command = taken.command();
    boolean wakeWasHeld = holds.wake().isOn();
    Completion result = queue.isAdmin() ? admin.run(command) : runIo(command);
    Fetched fetched = queue.isAdmin() ? withHoldSetOff(taken, wakeWasHeld) : taken;
    if (queue.isAdmin() && !admin.tracesItself(command.opcode())) {
      events.emit(
          new DriveEvent.AdminCommand(
              command.opcode(),
              admin.name(command.opcode()),
              command.dword10(),
              result.status().code()));
    }
    if (result.isHeld()) {
      queue.completions.release();
    } else if (result.notBefore() > timeline.now() || faults.isHalted()) {
      inFlight.add(fetched, result, result.notBefore());
    } else if (!queue.isAdmin() && result.status() == Status.SUCCESS && io.needsSync(command)) {
      inFlight.addUntilDurable(fetched, () -> io.synced(command, fetched.at()));
    } else if (fetched.hold().isOn()) {
      inFlight.addAfter(fetched.hold(), fetched, result, 0);
    } else {
      post(fetched, result);
    }
  }

  private Completion runIo(Command command) {
    return faults.holds(Effect.Kind.STATUS)
        ? Completion.of(Status.failureOf((int) faults.greatest(Effect.Kind.STATUS)))
        : io.table().run(command);
  }

  /** An admin command also waits for a hold that it set off as it ran. */
  private Fetched withHoldSetOff(Fetched fetched, boolean wakeWasHeld) {
    if (fetched.hold().isOn()) {
      return fetched;
    }
    return fetched.heldBy(
        holds.wake().isOn() && !wakeWasHeld ? holds.wake() : holds.claimCompletion());
  }

  private void answerAsyncRequests() {
    while (asyncEvents.hasAnswer() && mayGoOn()) {
      SubmissionQueue queue = queues.submissions().getFirst();
      if (!queues.hasRoom(queue.completions)) {
        return;
      }
      budget--;
      queue.completions.reserve();
      AsyncEvents.Answer answer = asyncEvents.takeAnswer();
      post(new Fetched(queue, answer.request(), timeline.now(), Hold.NONE), answer.completion());
    }
  }

  private void post(Fetched fetched, Completion result) {
    SubmissionQueue queue = fetched.queue();
    Command command = fetched.command();
    queue.completions.post(endpoint.memory(), queue, command.id(), result);
    interrupter.posted(queue.completions);
    if (result.status() != Status.SUCCESS) {
      errors.add(queue.id, command, result.status());
    }
    if (traceIo && !queue.isAdmin()) {
      events.emit(io.describe(queue.id, command, timeline.now() - fetched.at(), result.status()));
    }
  }
}

package drowse.nvme.async;

import drowse.nvme.command.Command;
import drowse.nvme.command.Completion;
import drowse.nvme.command.Status;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.text.Names;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Pairs events with the host's outstanding Asynchronous Event Requests. */
public final class AsyncEvents {
  public static final int MAX_REQUESTS = 4;

  /** A request that now has its completion. */
  public record Answer(Command request, Completion completion, @Nullable AsyncEventKind kind) {}

  private record Waiting(int dword1, Runnable whenReported) {}

  private final EventStream events;
  private final Deque<Command> requests = new ArrayDeque<>();
  private final Map<AsyncEventKind, Waiting> waiting = new LinkedHashMap<>();
  private final BitSet maskedLogs = new BitSet();
  private final Deque<Answer> answers = new ArrayDeque<>();
  private int enabled;

  public AsyncEvents(EventStream events) {
    this.events = events;
  }

  /** Serves the Asynchronous Event Request command. */
  public Completion request(Command command) {
    if (requests.size() + answers.size() >= MAX_REQUESTS) {
      throw Status.ASYNC_EVENT_LIMIT_EXCEEDED.failure();
    }
    requests.add(command);
    pair();
    return Completion.HELD;
  }

  public boolean abort(int commandId) {
    for (Command request : requests) {
      if (request.id() == commandId) {
        requests.remove(request);
        answers.add(new Answer(request, Completion.of(Status.ABORT_REQUESTED), null));
        return true;
      }
    }
    return false;
  }

  /** Feature 0Bh. */
  public void enable(int bits) {
    enabled = bits;
    waiting.keySet().removeIf(kind -> !isEnabled(kind));
  }

  public void raise(AsyncEventKind kind) {
    raise(kind, 0, () -> {});
  }

  /** An event that already waits keeps its first value. */
  public void raise(AsyncEventKind kind, int dword1, Runnable whenReported) {
    if (isEnabled(kind) && !(kind.isImmediate() && requests.isEmpty())) {
      waiting.putIfAbsent(kind, new Waiting(dword1, whenReported));
      pair();
    }
  }

  public void withdraw(AsyncEventKind kind) {
    waiting.remove(kind);
  }

  /** The host read this log without Retain Asynchronous Event, which clears its events. */
  public void logRead(int logPage) {
    if (logPage != 0) {
      maskedLogs.clear(logPage);
      waiting.keySet().removeIf(kind -> kind.logPage() == logPage);
    }
  }

  public boolean hasAnswer() {
    return !answers.isEmpty();
  }

  /** For posting at once: only now can the host see the event. */
  public Answer takeAnswer() {
    Answer answer = answers.removeFirst();
    if (answer.kind != null) {
      events.emit(
          new DriveEvent.AsyncEvent(
              Names.of(answer.kind), answer.completion.dword0(), answer.completion.dword1()));
    }
    return answer;
  }

  /** Discards events, and drops requests without completing them. */
  public void reset() {
    requests.clear();
    waiting.clear();
    maskedLogs.clear();
    answers.clear();
  }

  private boolean isEnabled(AsyncEventKind kind) {
    return (enabled & kind.enableBit()) == kind.enableBit();
  }

  private void pair() {
    Iterator<Map.Entry<AsyncEventKind, Waiting>> candidates = waiting.entrySet().iterator();
    while (!requests.isEmpty() && candidates.hasNext()) {
      Map.Entry<AsyncEventKind, Waiting> candidate = candidates.next();
      AsyncEventKind kind = candidate.getKey();
      Waiting event = candidate.getValue();
      if (!maskedLogs.get(kind.logPage())) {
        candidates.remove();
        maskedLogs.set(kind.logPage(), kind.logPage() != 0);
        Completion completion = new Completion(Status.SUCCESS, kind.dword0(), event.dword1, 0);
        answers.add(new Answer(requests.removeFirst(), completion, kind));
        event.whenReported.run();
      }
    }
  }
}

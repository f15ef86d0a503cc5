package drowse.nvme.queues;

import drowse.nvme.command.Completion;
import drowse.nvme.command.Status;
import drowse.nvme.faults.Hold;
import drowse.nvme.io.WriteCache;
import drowse.pcie.time.Timeline;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The commands that were fetched and have not completed, each with its completion slot reserved.
 */
final class InFlight {
  /** One command. It has no result until it has run. */
  static final class Entry {
    final Fetched fetched;
    final @Nullable Completion result;
    private final long dueAt;
    private final long arrival;

    private Entry(Fetched fetched, @Nullable Completion result, long dueAt, long arrival) {
      this.fetched = fetched;
      this.result = result;
      this.dueAt = dueAt;
      this.arrival = arrival;
    }
  }

  private final WriteCache cache;
  private final PriorityQueue<Entry> timed =
      new PriorityQueue<>(
          (a, b) ->
              a.dueAt != b.dueAt
                  ? Long.compare(a.dueAt, b.dueAt)
                  : Long.compare(a.arrival, b.arrival));
  private final Set<Entry> syncing = new LinkedHashSet<>();
  private final Set<Entry> held = new LinkedHashSet<>();
  private long arrivals;

  InFlight(WriteCache cache) {
    this.cache = cache;
  }

  void add(Fetched fetched, @Nullable Completion result, long dueAt) {
    timed.add(new Entry(fetched, result, dueAt, arrivals++));
  }

  /** Holds a write that has run until its data is durable. */
  void addUntilDurable(Fetched fetched, Runnable whenDurable) {
    Entry entry = new Entry(fetched, Completion.OK, 0, arrivals++);
    syncing.add(entry);
    cache.await(
        succeeded -> {
          if (syncing.remove(entry)) {
            if (succeeded) {
              whenDurable.run();
            }
            add(fetched, succeeded ? Completion.OK : Completion.of(Status.WRITE_FAULT), 0);
          }
        });
  }

  /** As {@link #add}, once the hold is over. */
  void addAfter(Hold hold, Fetched fetched, @Nullable Completion result, long dueAt) {
    Entry entry = new Entry(fetched, result, dueAt, arrivals++);
    held.add(entry);
    hold.whenOver(
        () -> {
          if (held.remove(entry)) {
            timed.add(entry);
          }
        });
  }

  boolean holdsIo() {
    return !held.isEmpty() && held.stream().anyMatch(entry -> !entry.fetched.queue().isAdmin());
  }

  boolean isEmpty() {
    return timed.isEmpty() && syncing.isEmpty() && held.isEmpty();
  }

  long nextDue() {
    return timed.isEmpty() ? Timeline.NEVER : timed.element().dueAt;
  }

  Entry takeNext() {
    return timed.remove();
  }

  int count(Predicate<Entry> which) {
    return (int) all().filter(which).count();
  }

  List<Entry> takeAll(Predicate<Entry> wanted) {
    List<Entry> taken = all().filter(wanted).toList();
    timed.removeIf(wanted);
    syncing.removeIf(wanted);
    held.removeIf(wanted);
    return taken;
  }

  void clear() {
    timed.clear();
    syncing.clear();
    held.clear();
  }

  private Stream<Entry> all() {
    return Stream.of(timed, syncing, held).flatMap(Collection::stream);
  }
}

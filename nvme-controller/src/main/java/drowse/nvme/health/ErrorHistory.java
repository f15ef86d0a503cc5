package drowse.nvme.health;

import drowse.nvme.command.Command;
import drowse.nvme.command.Status;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.retained.Retainer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** The latest commands that failed, for log 01h. Only their count outlives a loss of power. */
public final class ErrorHistory implements Retainer {
  public static final int ENTRIES = 64;

  /** One failure; {@code number} counts them from one over the drive's life. */
  public record Entry(long number, int queue, Command command, Status status) {}

  private final Deque<Entry> newestFirst = new ArrayDeque<>();
  private long count;

  public void add(int queue, Command command, Status status) {
    if (newestFirst.size() == ENTRIES) {
      newestFirst.removeLast();
    }
    newestFirst.addFirst(new Entry(++count, queue, command, status));
  }

  public List<Entry> newestFirst() {
    return List.copyOf(newestFirst);
  }

  public long count() {
    return count;
  }

  public void clear() {
    newestFirst.clear();
  }

  @Override
  public void save(RetainedState state) {
    state.put("lifetime.errors", count);
  }

  @Override
  public void restore(RetainedState state) {
    count = state.count("lifetime.errors");
  }
}

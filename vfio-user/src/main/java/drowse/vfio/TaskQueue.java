package drowse.vfio;

import drowse.vfio.linux.EventFd;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;

/** Work that other threads hand to the device thread, and the eventfd that wakes it. */
final class TaskQueue {
  private final EventFd wakeUp;
  private final List<Runnable> tasks = new ArrayList<>();
  private boolean closed;

  TaskQueue() throws IOException {
    wakeUp = EventFd.create();
  }

  int descriptor() {
    return wakeUp.descriptor().number();
  }

  synchronized void add(Runnable task) {
    if (!offer(task)) {
      throw new RejectedExecutionException("the device has stopped");
    }
  }

  synchronized boolean offer(Runnable task) {
    if (!closed) {
      tasks.add(task);
      wakeUp.signal();
    }
    return !closed;
  }

  synchronized List<Runnable> takeAll() {
    wakeUp.take();
    List<Runnable> taken = List.copyOf(tasks);
    tasks.clear();
    return taken;
  }

  /** Refuses further tasks and returns those still waiting. */
  synchronized List<Runnable> close() {
    List<Runnable> last = takeAll();
    closed = true;
    wakeUp.close();
    return last;
  }
}

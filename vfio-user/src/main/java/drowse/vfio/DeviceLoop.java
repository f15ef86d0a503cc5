package drowse.vfio;

import drowse.pcie.PcieFunction;
import drowse.vfio.linux.PollSet;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/** What the device thread does: polls the functions and, in between, waits on the sockets. */
final class DeviceLoop {
  /** Sleeping for less than this would overshoot by more than it saves. */
  private static final long SHORTEST_SLEEP_NANOS = 30_000;

  /** While a function is busy, how often a quiet socket is looked at. */
  private static final long QUIET_CHECK_NANOS = 50_000;

  /** For how long after a message the sockets are looked at after every poll. */
  private static final long CHATTY_NANOS = 2_000_000;

  private final Attachment[] attachments;
  private final TaskQueue tasks;
  private final Consumer<String> warnings;
  private final PollSet polls;
  private final int tasksSlot;

  /** The one that was last worked on, and so is to blame for a failure. */
  private int current;

  private long lastCheck = System.nanoTime();
  private long lastMessage = lastCheck;
  private boolean stopping;

  /** The attachments have the first slots, in their order. */
  DeviceLoop(List<Attachment> attachments, TaskQueue tasks, Consumer<String> warnings) {
    this.attachments = attachments.toArray(Attachment[]::new);
    this.tasks = tasks;
    this.warnings = warnings;
    tasksSlot = attachments.size() * Attachment.SLOTS;
    polls = new PollSet(tasksSlot + 1);
  }

  /** Call it on the device thread. */
  void stop() {
    stopping = true;
  }

  void run() throws IOException {
    PollSet.wakeThisThreadOnTime();
    try {
      while (!stopping) {
        try {
          turn();
        } catch (InternalError _) {
          // How the JVM reports SIGBUS: not at the access, but a little later.
          attachments[current].drop(
              "its memory can no longer be reached (was the file behind it shrunk?)");
        } catch (RuntimeException bug) {
          attachments[current].drop("internal error: " + Attachment.describe(bug));
        }
      }
    } finally {
      closeFrom(0);
    }
  }

  private void closeFrom(int index) throws IOException {
    if (index == attachments.length) {
      tasks.close().forEach(this::runTask);
      return;
    }
    try {
      attachments[index].close();
    } finally {
      closeFrom(index + 1);
    }
  }

  private void turn() throws IOException {
    long wait = PcieFunction.NOTHING_DUE;
    for (int i = 0; i < attachments.length; i++) {
      wait = Math.min(wait, take(i).pollFunction());
    }
    long now = System.nanoTime();
    if (wait >= SHORTEST_SLEEP_NANOS) {
      serveEvents(now, wait);
    } else if (now - lastCheck >= QUIET_CHECK_NANOS || now - lastMessage < CHATTY_NANOS) {
      serveEvents(now, 0);
    }
  }

  private void serveEvents(long now, long wait) throws IOException {
    lastCheck = now;
    polls.watch(tasksSlot, tasks.descriptor(), PollSet.READABLE);
    long longest = wait;
    for (int i = 0; i < attachments.length; i++) {
      longest = Math.min(longest, take(i).watch(polls, now));
    }
    if (polls.await(Math.max(0, longest))) {
      for (int i = 0; i < attachments.length; i++) {
        if (take(i).dispatch(polls)) {
          lastMessage = System.nanoTime();
        }
      }
      if (polls.has(tasksSlot, PollSet.READABLE)) {
        tasks.takeAll().forEach(this::runTask);
      }
    }
    for (int i = 0; i < attachments.length; i++) {
      take(i).meetOwnDeadline(polls, now);
    }
  }

  private Attachment take(int index) {
    current = index;
    return attachments[index];
  }

  private void runTask(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException bug) {
      warnings.accept("internal error: " + Attachment.describe(bug));
    }
  }
}

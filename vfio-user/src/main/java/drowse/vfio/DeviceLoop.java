package drowse.vfio;

import drowse.pcie.PcieFunction;
import drowse.vfio.linux.PollSet;
import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.newsclub.net.unix.AFUNIXSocketChannel;

/** What the device thread does: polls the function and, in between, waits on the sockets. */
final class DeviceLoop {
  /** Sleeping for less than this would overshoot by more than it saves. */
  private static final long SHORTEST_SLEEP_NANOS = 30_000;

  /** While the function is busy, how often a quiet socket is looked at. */
  private static final long QUIET_CHECK_NANOS = 50_000;

  /** For how long after a message the socket is looked at after every poll. */
  private static final long CHATTY_NANOS = 2_000_000;

  /** How long a newcomer waits for the client to go: a killed QEMU takes a while to hang up. */
  private static final long HANDOVER_NANOS = 500_000_000;

  private static final int TASKS = 0;
  private static final int LISTENER = 1;
  private static final int CLIENT = 2;
  private static final int INTX_UNMASK = 3;

  private final PcieFunction function;
  private final Listener listener;
  private final TaskQueue tasks;
  private final Consumer<String> warnings;
  private final Duration patience;
  private final PollSet polls = new PollSet(4);

  private @Nullable Client client;
  private boolean newcomerWaiting;
  private long newcomerSince;
  private long lastCheck = System.nanoTime();
  private long lastMessage = lastCheck;
  private boolean pollFailed;
  private boolean stopping;

  DeviceLoop(
      PcieFunction function,
      Listener listener,
      TaskQueue tasks,
      Consumer<String> warnings,
      Duration patience) {
    this.function = function;
    this.listener = listener;
    this.tasks = tasks;
    this.warnings = warnings;
    this.patience = patience;
  }

  /** Call it on the device thread. */
  void stop() {
    stopping = true;
  }

  void run() throws IOException {
    PollSet.wakeThisThreadOnTime();
    try (listener) {
      while (!stopping) {
        try {
          turn();
        } catch (InternalError _) {
          // How the JVM reports SIGBUS: not at the access, but a little later.
          drop("its memory can no longer be reached (was the file behind it shrunk?)");
        } catch (RuntimeException bug) {
          drop("internal error: " + describe(bug));
        }
      }
    } finally {
      try {
        disconnect();
      } finally {
        tasks.close().forEach(this::runTask);
      }
    }
  }

  private void turn() throws IOException {
    long wait = pollFunction();
    long now = System.nanoTime();
    if (wait >= SHORTEST_SLEEP_NANOS) {
      serveEvents(now, wait);
    } else if (now - lastCheck >= QUIET_CHECK_NANOS || now - lastMessage < CHATTY_NANOS) {
      serveEvents(now, 0);
    }
  }

  /** A function that has just thrown is left alone until the next event, lest it spin. */
  private long pollFunction() {
    if (pollFailed) {
      pollFailed = false;
      return PcieFunction.NOTHING_DUE;
    }
    try {
      return function.poll();
    } catch (RuntimeException bug) {
      pollFailed = client == null;
      throw bug;
    }
  }

  private void serveEvents(long now, long wait) throws IOException {
    lastCheck = now;
    polls.watch(TASKS, tasks.descriptor(), PollSet.READABLE);
    polls.watch(LISTENER, newcomerWaiting ? PollSet.NONE : listener.descriptor(), PollSet.READABLE);
    polls.watch(CLIENT, PollSet.NONE, 0);
    polls.watch(INTX_UNMASK, PollSet.NONE, 0);
    if (client != null) {
      client.watch(polls, CLIENT, INTX_UNMASK, now);
    }
    long longest = client == null ? wait : Math.min(wait, client.untilRelease(now));
    if (polls.await(Math.clamp(untilOwnDeadline(now), 0, longest))) {
      dispatch();
    }
    // A client that has hung up is as good as gone, though its last messages are still to be read.
    if (untilOwnDeadline(now) < 0 && !polls.has(CLIENT, PollSet.HUNG_UP)) {
      meetOwnDeadline(now);
    }
  }

  private void dispatch() throws IOException {
    if (client != null && polls.has(INTX_UNMASK, PollSet.READABLE)) {
      client.serveUnmask();
    }
    if (client != null
        && polls.has(CLIENT, PollSet.READABLE | PollSet.WRITABLE | PollSet.HUNG_UP)) {
      serve(client);
    }
    if (polls.has(LISTENER, PollSet.READABLE)) {
      admit();
    }
    if (polls.has(TASKS, PollSet.READABLE)) {
      tasks.takeAll().forEach(this::runTask);
    }
  }

  private void serve(Client current) throws IOException {
    lastMessage = System.nanoTime();
    try {
      current.serve(lastMessage);
    } catch (EOFException _) {
      disconnect();
    } catch (IOException e) {
      drop(String.valueOf(e.getMessage()));
    }
  }

  private void admit() throws IOException {
    if (client != null) {
      newcomerWaiting = true;
      newcomerSince = System.nanoTime();
      return;
    }
    AFUNIXSocketChannel channel = listener.accept();
    if (channel != null) {
      try {
        client = Client.open(channel, function, warnings, patience);
      } catch (IOException e) {
        warnings.accept("cannot serve a client: " + e.getMessage());
      }
    }
  }

  /** A client that stalls may only be frozen, so it is dropped only to make room for another. */
  private long untilOwnDeadline(long now) {
    if (!newcomerWaiting) {
      return Long.MAX_VALUE;
    }
    long stall = client == null ? Long.MAX_VALUE : client.patienceLeft(now);
    return stall != Long.MAX_VALUE ? stall : HANDOVER_NANOS - (now - newcomerSince);
  }

  private void meetOwnDeadline(long now) throws IOException {
    if (client != null && client.patienceLeft(now) < 0) {
      drop(client.describeStall());
      return;
    }
    newcomerWaiting = false;
    try (AFUNIXSocketChannel newcomer = listener.accept()) {
      if (newcomer != null) {
        warnings.accept("turned a second client away: the device serves one at a time");
      }
    }
  }

  private void runTask(Runnable task) {
    try {
      task.run();
    } catch (RuntimeException bug) {
      warnings.accept("internal error: " + describe(bug));
    }
  }

  private void drop(String reason) throws IOException {
    warnings.accept(client == null ? reason : "dropped the client: " + reason);
    disconnect();
  }

  private void disconnect() throws IOException {
    Client leaving = client;
    client = null;
    newcomerWaiting = false;
    if (leaving != null) {
      try {
        leaving.close();
      } catch (RuntimeException | InternalError bug) {
        warnings.accept("internal error while detaching: " + describe(bug));
      }
    }
  }

  /** One line, with the innermost place in our own code. */
  private static String describe(Throwable bug) {
    return Arrays.stream(bug.getStackTrace())
        .filter(frame -> frame.getClassName().startsWith("drowse."))
        .findFirst()
        .map(frame -> bug + " at " + frame)
        .orElseGet(bug::toString);
  }
}

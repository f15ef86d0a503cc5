package drowse.vfio;

import drowse.pcie.PcieFunction;
import drowse.vfio.linux.PollSet;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.newsclub.net.unix.AFUNIXSocketChannel;

/** One function on its socket, with the one client that it serves. */
final class Attachment implements Closeable {
  /** How many slots of a {@link PollSet} it takes. */
  static final int SLOTS = 3;

  /** How long a newcomer waits for the client to go: a killed QEMU takes a while to hang up. */
  private static final long HANDOVER_NANOS = 500_000_000;

  private final PcieFunction function;
  private final Listener listener;
  private final Consumer<String> warnings;
  private final Duration patience;
  private final int listenerSlot;
  private final int clientSlot;
  private final int unmaskSlot;
  private @Nullable Client client;
  private boolean newcomerWaiting;
  private long newcomerSince;
  private boolean pollFailed;

  Attachment(
      PcieFunction function,
      Listener listener,
      int firstSlot,
      Consumer<String> warnings,
      Duration patience) {
    this.function = function;
    this.listener = listener;
    this.warnings = warnings;
    this.patience = patience;
    listenerSlot = firstSlot;
    clientSlot = firstSlot + 1;
    unmaskSlot = firstSlot + 2;
  }

  Listener listener() {
    return listener;
  }

  /** A function that has just thrown is left alone until the next event, lest it spin. */
  long pollFunction() {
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

  /** Fills its slots, and returns for how many nanoseconds it can wait for them. */
  long watch(PollSet polls, long now) {
    polls.watch(
        listenerSlot, newcomerWaiting ? PollSet.NONE : listener.descriptor(), PollSet.READABLE);
    polls.watch(clientSlot, PollSet.NONE, 0);
    polls.watch(unmaskSlot, PollSet.NONE, 0);
    if (client == null) {
      return untilOwnDeadline(now);
    }
    client.watch(polls, clientSlot, unmaskSlot, now);
    return Math.min(untilOwnDeadline(now), client.untilRelease(now));
  }

  /** Acts on what the wait saw; returns whether the client was served. */
  boolean dispatch(PollSet polls) throws IOException {
    if (client != null && polls.has(unmaskSlot, PollSet.READABLE)) {
      client.serveUnmask();
    }
    Client current = client;
    boolean served = false;
    if (current != null
        && polls.has(clientSlot, PollSet.READABLE | PollSet.WRITABLE | PollSet.HUNG_UP)) {
      serve(current);
      served = true;
    }
    if (polls.has(listenerSlot, PollSet.READABLE)) {
      admit();
    }
    return served;
  }

  /** Decides between the client and a newcomer that has waited long enough. */
  void meetOwnDeadline(PollSet polls, long now) throws IOException {
    // A client that has hung up is as good as gone, though its last messages are still to be read.
    if (untilOwnDeadline(now) >= 0 || polls.has(clientSlot, PollSet.HUNG_UP)) {
      return;
    }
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

  void drop(String reason) throws IOException {
    warnings.accept(client == null ? reason : "dropped the client: " + reason);
    disconnect();
  }

  @Override
  public void close() throws IOException {
    try {
      listener.close();
    } finally {
      disconnect();
    }
  }

  /** One line, with the innermost place in our own code. */
  static String describe(Throwable bug) {
    return Arrays.stream(bug.getStackTrace())
        .filter(frame -> frame.getClassName().startsWith("drowse."))
        .findFirst()
        .map(frame -> bug + " at " + frame)
        .orElseGet(bug::toString);
  }

  private void serve(Client current) throws IOException {
    try {
      current.serve(System.nanoTime());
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
}

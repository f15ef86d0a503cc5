package drowse.vfio;

import drowse.pcie.PcieFunction;
import drowse.vfio.linux.EventFd;
import drowse.vfio.linux.PollSet;
import drowse.vfio.protocol.Reply;
import drowse.vfio.protocol.Request;
import drowse.vfio.protocol.Session;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.newsclub.net.unix.AFUNIXSocketChannel;

/** The connected client: joins its socket to its session, and notices when it stalls. */
final class Client implements AutoCloseable {
  private final Connection connection;
  private final Session session;
  private final Duration patience;

  /** When the client began the message that it has yet to finish or take. */
  private long owingSince = System.nanoTime();

  /** A reply that waits for a link to wake, as a processor would. */
  private @Nullable Reply held;

  private long heldUntil;

  private Client(Connection connection, Session session, Duration patience) {
    this.connection = connection;
    this.session = session;
    this.patience = patience;
  }

  /** Takes over the channel, closing it on failure. */
  static Client open(
      AFUNIXSocketChannel channel,
      PcieFunction function,
      Consumer<String> warnings,
      Duration patience)
      throws IOException {
    Connection connection = new Connection(channel);
    try {
      return new Client(connection, new Session(function, warnings), patience);
    } catch (IOException | RuntimeException e) {
      connection.close();
      throw e;
    }
  }

  /** No request is read while a reply is held up, so the server never buffers more than one. */
  void watch(PollSet polls, int socketSlot, int unmaskSlot, long now) {
    boolean writing = connection.isSending() || held != null || session.hasMessage();
    int events = writing ? PollSet.WRITABLE : PollSet.READABLE;
    polls.watch(
        socketSlot,
        untilRelease(now) == Long.MAX_VALUE ? connection.descriptor() : PollSet.NONE,
        events);
    EventFd unmask = session.intxUnmaskEvent();
    if (unmask != null) {
      polls.watch(unmaskSlot, unmask.descriptor().number(), PollSet.READABLE);
    }
  }

  /** Makes what progress the socket allows, up to one request. */
  void serve(long now) throws IOException {
    if (connection.isSending()) {
      connection.continueSending();
      return;
    }
    if (!owesSomething()) {
      owingSince = now;
    }
    if (held != null) {
      connection.send(held);
      held = null;
      return;
    }
    if (session.hasMessage()) {
      connection.send(session.takeMessage());
      return;
    }
    Request request = connection.receive();
    if (request != null) {
      Reply reply = session.handle(request);
      long stall = session.stallNanos();
      if (reply != null && stall > 0) {
        held = reply;
        heldUntil = now + stall;
      } else if (reply != null) {
        connection.send(reply);
      }
    }
  }

  /** Nanoseconds until a held reply may go, if one is still too early. */
  long untilRelease(long now) {
    return held != null && heldUntil - now > 0 ? heldUntil - now : Long.MAX_VALUE;
  }

  void serveUnmask() {
    EventFd unmask = session.intxUnmaskEvent();
    if (unmask != null && unmask.take() != 0) {
      session.unmaskIntx();
    }
  }

  /** Nanoseconds for which the client may still stall. Silence between messages is no stall. */
  long patienceLeft(long now) {
    return owesSomething() ? patience.toNanos() - (now - owingSince) : Long.MAX_VALUE;
  }

  String describeStall() {
    String what = connection.isSending() ? "read a reply" : "send a whole message";
    return "it did not " + what + " within " + patience.toMillis() + " ms";
  }

  private boolean owesSomething() {
    return !session.isAttached() || connection.isReceiving() || connection.isSending();
  }

  @Override
  public void close() throws IOException {
    try (connection) {
      session.close();
    }
  }
}

package drowse.launcher.control;

import drowse.launcher.BadInputException;
import drowse.launcher.ExitCode;
import drowse.launcher.IoErrors;
import drowse.vfio.SocketFiles;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.StandardProtocolFamily;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.SequencedSet;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Serves the verbs on a Unix socket that only its owner can open, one request a connection. */
public final class ControlServer implements AutoCloseable {
  /** Of clients that have yet to ask, and again of those being answered. */
  static final int MAX_CLIENTS = 32;

  private static final Duration ACCEPT_RETRY = Duration.ofMillis(100);

  private final ServerSocketChannel listener;
  private final Closeable socketFile;
  private final Switchboard controls;

  // Guarded by this.
  private final SequencedSet<SocketChannel> silent = new LinkedHashSet<>();
  private final Set<SocketChannel> asking = new HashSet<>();

  private ControlServer(ServerSocketChannel listener, Closeable socketFile, Switchboard controls) {
    this.listener = listener;
    this.socketFile = socketFile;
    this.controls = controls;
  }

  /** Listens on return. */
  public static ControlServer listen(Path socket, Switchboard controls) {
    ServerSocketChannel listener = null;
    try {
      listener = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
      ControlServer server =
          new ControlServer(listener, SocketFiles.bind(listener, socket), controls);
      Thread.ofPlatform().name("drowse-control").daemon().start(server::acceptAll);
      return server;
    } catch (IOException e) {
      closeQuietly(listener);
      throw new BadInputException("cannot listen on " + socket + ": " + IoErrors.reason(e), e);
    }
  }

  /** Ends every connection and removes the socket. */
  @Override
  public synchronized void close() {
    closeQuietly(socketFile);
    closeQuietly(listener);
    silent.forEach(ControlServer::closeQuietly);
    asking.forEach(ControlServer::closeQuietly);
  }

  private void acceptAll() {
    while (listener.isOpen()) {
      try {
        admit(listener.accept());
      } catch (IOException e) {
        // Closed, or out of descriptors for now.
        LockSupport.parkNanos(ACCEPT_RETRY.toNanos());
      }
    }
  }

  private synchronized void admit(SocketChannel client) {
    if (!listener.isOpen()) {
      closeQuietly(client);
      return;
    }
    if (silent.size() == MAX_CLIENTS) {
      closeQuietly(silent.removeFirst());
    }
    silent.add(client);
    Thread.startVirtualThread(() -> serve(client));
  }

  private void serve(SocketChannel client) {
    try (client) {
      InputStream in = Channels.newInputStream(client);
      List<String> words = ControlWire.readRequest(in);
      if (!promote(client)) {
        String busy = "the drive is already answering " + MAX_CLIENTS + " requests";
        answer(client, Reply.error(ExitCode.CANNOT_RUN, busy));
        return;
      }
      Thread worker = Thread.startVirtualThread(() -> answer(client, controls.execute(words)));
      try {
        // Returns when the client leaves, which ends any wait on its behalf.
        int _ = in.read();
      } finally {
        worker.interrupt();
      }
    } catch (IOException _) {
      // The client left or spoke nonsense; only its own connection ends.
    } finally {
      forget(client);
    }
  }

  private synchronized boolean promote(SocketChannel client) {
    silent.remove(client);
    return asking.size() < MAX_CLIENTS && asking.add(client);
  }

  private synchronized void forget(SocketChannel client) {
    silent.remove(client);
    asking.remove(client);
  }

  private static void answer(SocketChannel client, Reply reply) {
    try (client) {
      ControlWire.writeReply(Channels.newOutputStream(client), reply);
    } catch (IOException _) {
      // The client left without its answer.
    }
  }

  private static void closeQuietly(@Nullable Closeable resource) {
    try {
      if (resource != null) {
        resource.close();
      }
    } catch (IOException _) {
      // Nothing is lost: no data waits in it.
    }
  }
}

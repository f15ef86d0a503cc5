package drowse.launcher.control;

import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.host.Waits;
import drowse.nvme.text.Units;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Sends one verb to a {@link ControlServer}. */
public final class ControlClient {
  /** A verb may rightly take any time, so it is a second, quick request that shows life. */
  private static final Duration PROBE_AFTER = Duration.ofSeconds(5);

  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private ControlClient() {}

  public static Reply send(Path socket, List<String> words) {
    return send(socket, words, PROBE_AFTER, PATIENCE);
  }

  static Reply send(Path socket, List<String> words, Duration probeAfter, Duration patience) {
    ControlWire.checkFits(words);
    CompletableFuture<Reply> reply = start(socket, words);
    while (!Waits.finishes(reply, probeAfter)) {
      if (!Waits.finishes(
          CompletableFuture.anyOf(reply, start(socket, List.of("get", "time"))), patience)) {
        throw new CannotRunException(
            "the drive at %s has not answered for %s: is its server frozen?"
                .formatted(socket, Units.formatNanos(patience.toNanos())));
      }
    }
    try {
      return reply.join();
    } catch (CompletionException e) {
      throw e.getCause() instanceof RuntimeException thrown ? thrown : e;
    }
  }

  private static CompletableFuture<Reply> start(Path socket, List<String> words) {
    return CompletableFuture.supplyAsync(
        () -> exchange(socket, words), task -> Thread.ofPlatform().daemon().start(task));
  }

  private static Reply exchange(Path socket, List<String> words) {
    try (SocketChannel channel = connect(socket)) {
      ControlWire.writeRequest(Channels.newOutputStream(channel), words);
      return ControlWire.readReply(Channels.newInputStream(channel));
    } catch (IOException e) {
      throw new CannotRunException(
          "no answer from " + socket + ": the drive has stopped, or this is not its control socket",
          e);
    }
  }

  private static SocketChannel connect(Path socket) {
    try {
      return SocketChannel.open(UnixDomainSocketAddress.of(socket));
    } catch (IOException e) {
      throw new CannotRunException(
          "cannot reach a drive at %s: %s; is 'drowse serve --control' running?"
              .formatted(socket, IoErrors.reason(e)),
          e);
    }
  }
}

package drowse.launcher.control;

import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;

/** Sends one verb to a {@link ControlServer}. */
public final class ControlClient {
  private ControlClient() {}

  public static Reply send(Path socket, List<String> words) {
    ControlWire.checkFits(words);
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

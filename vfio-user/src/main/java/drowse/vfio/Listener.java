package drowse.vfio;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.newsclub.net.unix.AFUNIXServerSocketChannel;
import org.newsclub.net.unix.AFUNIXSocketChannel;

/** The listening socket and its file. */
record Listener(AFUNIXServerSocketChannel channel, int descriptor, Closeable file, int owner)
    implements Closeable {

  static Listener open(Path socket) throws IOException {
    AFUNIXServerSocketChannel channel = AFUNIXServerSocketChannel.open();
    try {
      // junixsocket would otherwise remove whatever file is at the path, before and after.
      channel.socket().setReuseAddress(false);
      channel.setDeleteOnClose(false);
      Closeable file = SocketFiles.bind(channel, socket);
      channel.configureBlocking(false);
      int owner = (int) Files.getAttribute(socket, "unix:uid");
      return new Listener(channel, Connection.number(channel.getFileDescriptor()), file, owner);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /** Checks the peer too, because junixsocket opens the file to all for a moment as it binds. */
  @Nullable AFUNIXSocketChannel accept() throws IOException {
    AFUNIXSocketChannel peer = channel.accept();
    if (peer == null) {
      return null;
    }
    long user = peer.getPeerCredentials().getUid();
    if (user != Integer.toUnsignedLong(owner) && user != 0) {
      peer.close();
      return null;
    }
    return peer;
  }

  @Override
  public void close() throws IOException {
    try (file) {
      channel.close();
    }
  }
}

package drowse.vfio;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import org.jspecify.annotations.Nullable;
import org.newsclub.net.unix.AFUNIXServerSocketChannel;
import org.newsclub.net.unix.AFUNIXSocketChannel;

/** The listening socket, its file, and the users whom it serves. */
record Listener(
    AFUNIXServerSocketChannel channel, int descriptor, Path path, Closeable file, Set<Long> users)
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
      Set<Long> users = new CopyOnWriteArraySet<>(List.of(0L, Integer.toUnsignedLong(owner)));
      return new Listener(
          channel, Connection.number(channel.getFileDescriptor()), socket, file, users);
    } catch (IOException e) {
      channel.close();
      throw e;
    }
  }

  /**
   * The file's mode cannot name one user, so from now on only the check of the peer keeps others
   * out.
   */
  void admit(long user) throws IOException {
    users.add(user);
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-rw-rw-"));
  }

  /** Checks the peer too, because junixsocket opens the file to all for a moment as it binds. */
  @Nullable AFUNIXSocketChannel accept() throws IOException {
    AFUNIXSocketChannel peer = channel.accept();
    if (peer == null) {
      return null;
    }
    if (!users.contains(peer.getPeerCredentials().getUid())) {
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

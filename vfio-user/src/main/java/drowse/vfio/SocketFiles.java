package drowse.vfio;

import drowse.vfio.linux.Umask;
import java.io.Closeable;
import java.io.IOException;
import java.net.ConnectException;
import java.net.SocketException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;

/** Gives a listening Unix-domain socket its file: for the owner only, and never over another's. */
public final class SocketFiles {
  /** The longest path, in bytes, to which the JDK can connect. */
  public static final int MAX_PATH_BYTES = 106;

  private static final int BACKLOG = 64;
  private static final int FILE_TYPE_MASK = 0xf000;
  private static final int SOCKET_TYPE = 0xc000;
  private static final int NO_GROUP_OR_OTHERS = 0b000_111_111;

  private SocketFiles() {}

  /**
   * Binds a channel, the JDK's or junixsocket's, replacing a socket on which nobody listens.
   *
   * @return removes the file when closed, unless something else has taken its place
   * @throws FileSystemException whose reason says why the path cannot be used
   */
  public static synchronized Closeable bind(ServerSocketChannel channel, Path path)
      throws IOException {
    checkPath(path);
    removeStale(path);
    // Changing the mode afterwards would leave a moment in which anyone could connect.
    int umask = Umask.swap(NO_GROUP_OR_OTHERS);
    try {
      channel.bind(UnixDomainSocketAddress.of(path), BACKLOG);
    } catch (SocketException e) {
      throw refusal(path, String.valueOf(e.getMessage()));
    } finally {
      Umask.swap(umask);
    }
    Files.setPosixFilePermissions(path, PosixFilePermissions.fromString("rw-------"));
    Map<String, Object> ours = identity(path);
    return () -> {
      try {
        if (identity(path).equals(ours)) {
          Files.delete(path);
        }
      } catch (NoSuchFileException _) {
        // Already gone, as wanted.
      }
    };
  }

  private static void checkPath(Path path) throws FileSystemException {
    int length = path.toString().getBytes(StandardCharsets.UTF_8).length;
    if (length > MAX_PATH_BYTES) {
      throw refusal(
          path,
          "the path is too long for a socket (%d bytes; at most %d)"
              .formatted(length, MAX_PATH_BYTES));
    }
    Path directory = path.toAbsolutePath().getParent();
    if (directory != null && !Files.isDirectory(directory)) {
      throw refusal(path, "its directory does not exist");
    }
  }

  private static void removeStale(Path path) throws IOException {
    if (!Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    int mode = (int) Files.getAttribute(path, "unix:mode", LinkOption.NOFOLLOW_LINKS);
    if ((mode & FILE_TYPE_MASK) != SOCKET_TYPE) {
      throw refusal(path, "it exists and is not a socket");
    }
    try (SocketChannel probe = SocketChannel.open(StandardProtocolFamily.UNIX)) {
      probe.configureBlocking(false);
      probe.connect(UnixDomainSocketAddress.of(path));
    } catch (ConnectException _) {
      Files.deleteIfExists(path);
      return;
    } catch (SocketException e) {
      throw refusal(path, "another server may be listening on it (" + e.getMessage() + ")");
    }
    throw refusal(path, "another server is listening on it");
  }

  /** The time is part of it because file systems reuse inode numbers at once. */
  private static Map<String, Object> identity(Path path) throws IOException {
    return Files.readAttributes(path, "fileKey,creationTime", LinkOption.NOFOLLOW_LINKS);
  }

  private static FileSystemException refusal(Path path, String reason) {
    return new FileSystemException(path.toString(), null, reason);
  }
}

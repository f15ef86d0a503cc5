package drowse.vfio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.Closeable;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SocketFilesTest {
  enum Channel {
    JDK,
    JUNIXSOCKET;

    Closeable listen(Path path) throws IOException {
      if (this == JUNIXSOCKET) {
        return Listener.open(path);
      }
      ServerSocketChannel channel = ServerSocketChannel.open(StandardProtocolFamily.UNIX);
      try {
        Closeable file = SocketFiles.bind(channel, path);
        return () -> {
          file.close();
          channel.close();
        };
      } catch (IOException e) {
        channel.close();
        throw e;
      }
    }
  }

  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource
  void isForItsOwnerOnlyAndGoesWhenClosed(Channel channel) throws IOException {
    Path path = directory.resolve("with space,and comma");
    try (Closeable _ = channel.listen(path)) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(path)))
          .isEqualTo("rw-------");
      assertListening(path);
    }
    assertThat(path).doesNotExist();
  }

  @ParameterizedTest
  @EnumSource
  void replacesAStaleSocketButNotALiveOne(Channel channel) throws IOException {
    Path path = directory.resolve("s");
    try (ServerSocketChannel other = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      other.bind(UnixDomainSocketAddress.of(path));
      assertRefused(channel, path, "another server is listening");
      assertListening(path);
    }
    assertThat(path).exists();
    try (Closeable _ = channel.listen(path)) {
      assertListening(path);
    }
  }

  @ParameterizedTest
  @EnumSource
  void leavesOtherFilesAlone(Channel channel) throws IOException {
    Path file = Files.writeString(directory.resolve("file"), "precious");
    Path link = Files.createSymbolicLink(directory.resolve("link"), directory.resolve("nothing"));
    for (Path path : List.of(file, link, directory)) {
      assertRefused(channel, path, "not a socket");
    }
    assertThat(file).hasContent("precious");
    assertThat(link).isSymbolicLink();
  }

  @ParameterizedTest
  @EnumSource
  void doesNotRemoveItsSuccessor(Channel channel) throws IOException {
    Path path = directory.resolve("s");
    Closeable first = channel.listen(path);
    Files.delete(path);
    try (Closeable _ = channel.listen(path)) {
      first.close();
      assertListening(path);
    }
  }

  @ParameterizedTest
  @EnumSource
  void takesTheLongestPathAndRefusesALongerOne(Channel channel) throws IOException {
    String name = "x".repeat(SocketFiles.MAX_PATH_BYTES - directory.toString().length() - 1);
    try (Closeable _ = channel.listen(directory.resolve(name))) {
      assertListening(directory.resolve(name));
    }
    assertRefused(channel, directory.resolve(name + "x"), "too long");
    assertRefused(channel, directory.resolve("missing/s"), "directory does not exist");
  }

  private static void assertListening(Path path) throws IOException {
    try (SocketChannel probe = SocketChannel.open(UnixDomainSocketAddress.of(path))) {
      assertThat(probe.isConnected()).isTrue();
    }
  }

  private static void assertRefused(Channel channel, Path path, String reason) {
    assertThatThrownBy(() -> channel.listen(path))
        .isInstanceOf(FileSystemException.class)
        .hasMessageContainingAll(path.toString(), reason);
  }
}

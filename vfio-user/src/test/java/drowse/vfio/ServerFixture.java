package drowse.vfio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.pcie.HostPorts;
import drowse.vfio.client.ErrorReply;
import drowse.vfio.client.VfioUserClient;
import drowse.vfio.client.Wire;
import java.io.EOFException;
import java.io.IOException;
import java.net.SocketException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Consumer;
import java.util.function.Function;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A server with a {@link FakeFunction} on a real socket, and one client attached to it. */
@Timeout(60)
abstract class ServerFixture {
  static final Duration LONG_ENOUGH = Duration.ofSeconds(30);

  final FakeFunction function = new FakeFunction();
  final List<String> warnings = new CopyOnWriteArrayList<>();
  Path socket;
  VfioUserServer server;
  VfioUserClient client;

  @BeforeEach
  void start(@TempDir Path directory) throws IOException {
    socket = directory.resolve("a b,c.sock");
    startServer(LONG_ENOUGH);
    client = VfioUserClient.connect(socket);
  }

  void startServer(Duration patience) throws IOException {
    server = VfioUserServer.listen(socket, function, warnings::add, patience);
  }

  @AfterEach
  void stop() throws IOException {
    client.close();
    assertThat(server.stopped()).as("the server lived on").isNotDone();
    server.close();
    assertThat(server.stopped()).isCompleted();
  }

  <T> T onDevice(Function<HostPorts, T> action) {
    try {
      return CompletableFuture.supplyAsync(() -> action.apply(function.host), server).join();
    } catch (CompletionException e) {
      throw (RuntimeException) e.getCause();
    }
  }

  void runOnDevice(Consumer<HostPorts> action) {
    onDevice(
        host -> {
          action.accept(host);
          return null;
        });
  }

  void reconnect() throws IOException {
    client.close();
    client = VfioUserClient.connect(socket);
  }

  void assertServesANewClient() throws IOException {
    reconnect();
    client.write(VfioUserClient.CONFIG, 0, 42);
    assertThat(client.readInt(VfioUserClient.CONFIG, 0)).isEqualTo(42);
  }

  static void await(CountDownLatch latch) {
    assertThatCode(latch::await).doesNotThrowAnyException();
  }

  static void assertRefused(int errno, ThrowingCallable request) {
    assertThatThrownBy(request)
        .isInstanceOfSatisfying(ErrorReply.class, e -> assertThat(e.errno()).isEqualTo(errno));
  }

  static void assertHungUp(Wire wire) {
    assertThatThrownBy(wire::receive).isInstanceOfAny(EOFException.class, SocketException.class);
  }
}

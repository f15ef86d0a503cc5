package drowse.launcher.control;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.launcher.board.Board;
import drowse.launcher.cli.Main;
import drowse.launcher.drive.DriveSettings;
import drowse.nvme.testing.TestProfiles;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** {@code drowse ctl} against a served drive. */
@Timeout(120)
class ControlSocketTest {
  private static final List<String> WAIT = List.of("expect", "events", "mark go", "--within", "1h");

  @AutoClose private Board drive;
  private Path socket;
  private final List<SocketChannel> clients = new ArrayList<>();

  @BeforeEach
  void start(@TempDir Path folder) {
    socket = folder.resolve("ctl");
    DriveSettings settings = DriveSettings.of(TestProfiles.full());
    drive = Board.start(settings, folder.resolve("drive"), socket, System.err::println);
  }

  @AfterEach
  void hangUp() throws IOException {
    for (SocketChannel client : clients) {
      client.close();
    }
  }

  @Test
  void wordsOutputAndExitCodesCrossUnchanged() {
    assertThat(ctl("set", "ambient", "-5C")).isEqualTo(new Reply(0, "", ""));
    assertThat(ctl("get", "ambient")).isEqualTo(new Reply(0, "-5\n", ""));
    assertThat(ctl("mark", "é <b> @x").exitCode()).isZero();
    assertThat(ctl("events").out()).endsWith("mark é <b> @x\n");
    assertThat(ctl("status", "--json").out()).startsWith("{");
    assertThat(ctl("expect", "powered", "is", "off", "--within", "1ms").exitCode()).isEqualTo(1);
    assertThat(ctl("advance", "91d").exitCode()).isEqualTo(2);
    assertThat(ctl("mark", "x".repeat(70_000)).err()).contains("at most");
  }

  @Test
  void aWaitEndsWhenItsEventComes() throws IOException {
    SocketChannel waiter = ask(WAIT);
    ctl("mark", "go");

    assertThat(ControlWire.readReply(Channels.newInputStream(waiter)).exitCode()).isZero();
  }

  @Test
  void aLongWaitOutlastsThePatienceButAFrozenServerDoesNot() throws IOException {
    Duration brief = Duration.ofMillis(20);
    List<String> wait = List.of("expect", "events", "mark go", "--within", "300ms");
    assertThat(ControlClient.send(socket, wait, brief, Duration.ofMinutes(1)).exitCode())
        .isEqualTo(1);

    Path frozen = socket.resolveSibling("frozen");
    try (ServerSocketChannel deaf = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      deaf.bind(UnixDomainSocketAddress.of(frozen));
      assertThatThrownBy(() -> ControlClient.send(frozen, wait, brief, brief))
          .hasMessageContaining("has not answered");
    }
  }

  @Test
  void aLongAdvanceLetsOthersInAndEndsWithTheDrive() {

    CompletableFuture<Reply> advance =
        CompletableFuture.supplyAsync(() -> drive.control(List.of("advance", "90d")));
    assertThat(ctl("expect", "time", "over", "1h", "--within", "1m").exitCode()).isZero();
    assertThat(ctl("expect", "time", "under", "90d").exitCode()).isZero();
    drive.close();
    assertThat(advance.join().exitCode()).isEqualTo(125);
  }

  @Test
  void aStoppedDriveCannotBeReached() {
    drive.close();

    assertThat(socket).doesNotExist();
    assertThat(ctl("status").exitCode()).isEqualTo(125);
    assertThat(ctl("status").err()).contains("cannot reach a drive at " + socket);
    assertThat(drive.control(List.of("status")).err()).contains("the drive has stopped");
    assertThat(ctl("help").out()).contains("Verbs:");
  }

  @Test
  void silentAndGarbledClientsLockNobodyOut() throws IOException {
    for (int i = 0; i < 2 * ControlServer.MAX_CLIENTS; i++) {
      connect();
    }
    SocketChannel garbled = connect();
    garbled.write(ByteBuffer.wrap(HexFormat.of().parseHex("44524301000000017fffffff")));

    assertThat(garbled.read(ByteBuffer.allocate(1))).isEqualTo(-1);
    assertThat(ctl("get", "powered").out()).isEqualTo("on\n");
  }

  @Test
  void waitersAreLimitedAndFreeTheirPlacesWhenTheyLeave() throws Exception {
    while (ctl("get", "powered").exitCode() == 0) {
      ask(WAIT);
    }
    assertThat(clients).hasSizeGreaterThanOrEqualTo(ControlServer.MAX_CLIENTS / 2);

    hangUp();
    while (ctl("get", "powered").exitCode() != 0) {
      Thread.sleep(10);
    }
  }

  private SocketChannel connect() throws IOException {
    clients.add(SocketChannel.open(UnixDomainSocketAddress.of(socket)));
    return clients.getLast();
  }

  private SocketChannel ask(List<String> words) throws IOException {
    SocketChannel client = connect();
    ControlWire.writeRequest(Channels.newOutputStream(client), words);
    return client;
  }

  private Reply ctl(String... words) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int exitCode =
        Main.commandLine()
            .setOut(new PrintWriter(out, true))
            .setErr(new PrintWriter(err, true))
            .execute(
                Stream.concat(Stream.of("ctl", "--control", socket.toString()), Stream.of(words))
                    .toArray(String[]::new));
    return new Reply(exitCode, out.toString(), err.toString());
  }
}

package drowse.launcher.drive;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.testing.QueuePair;
import drowse.nvme.testing.Request;
import drowse.vfio.client.VfioUserClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole server, in the small heap of a {@link ServeProcess}, under hosts that never let up. */
class EnduranceTest {
  private static final int HOSTS = 1000;
  private static final int FLOOD = 200_000;
  private static final String PROFILE =
      """
      extends = "bench"
      [timing]
      start-up = "1 ms"
      """;

  private ServeProcess server;
  private Path socket;

  @BeforeEach
  void serve(@TempDir Path folder) throws IOException {
    Files.writeString(folder.resolve("quick.toml"), PROFILE);
    String options = "--socket socket --profile quick.toml --state state --trace trace --trace-io";
    server = new ServeProcess(folder, options.split(" ", -1));
    socket = folder.resolve("socket");
    assertThat(server.qemuArguments).as(server.errors()).isNotNull();
  }

  @AfterEach
  void itStillServesAndEndsCleanly() throws Exception {
    try (ServeProcess _ = server;
        LiveBus bus = new LiveBus(socket)) {
      bus.io.run(bus.write(7, 7)).ok();
      assertThat(bus.read(7)).isEqualTo(LiveBus.block(7));
      assertThat(server.stop("TERM")).as(server.errors()).isZero();
      assertThat(server.errors()).doesNotContain("internal error", "OutOfMemory");
    }
  }

  @Test
  void aThousandHostsThatLeaveUnderIoLeakNothing() throws IOException {
    List<Long> before = heldForOneHost();
    for (int i = 0; i < HOSTS; i++) {
      try (LiveBus bus = new LiveBus(socket)) {
        bus.client.addInterrupt(VfioUserClient.MSIX, 1);
        bus.client.mapAreas(VfioUserClient.BAR0);
        bus.io.submit(bus.write(i, 1));
      }
    }
    assertThat(heldForOneHost()).isEqualTo(before).doesNotContain(0L);
  }

  /** Each write is an event for the history and the trace, and each bad doorbell a broken rule. */
  @Test
  void aFloodOfEventsFitsInTheHeap() throws IOException {
    try (LiveBus bus = new LiveBus(socket)) {
      for (int i = 0; i < FLOOD; i++) {
        bus.client.post(VfioUserClient.CONFIG, 0x3c, i);
        bus.client.post(VfioUserClient.BAR0, 0x1008, 1000 + i % 1000);
      }
      bus.host.start().identifyController();
    }
  }

  @Test
  void soDoCommandsWhoseCompletionsAreNeverTaken() throws IOException {
    try (LiveBus bus = new LiveBus(socket)) {
      QueuePair queue = bus.host.createQueues(2, 1024);
      Request write = bus.write(0, 1);
      for (int i = 0; i < queue.size; i++) {
        queue.place(write);
      }
      for (int i = 1; i <= FLOOD; i++) {
        bus.client.post(VfioUserClient.BAR0, 0x1010, i * 511 % queue.size);
      }
      bus.host.start().identifyController();
    }
  }

  /** Descriptors, mappings and threads, less those that the JVM makes as it pleases. */
  private List<Long> heldForOneHost() throws IOException {
    Path process = Path.of("/proc", Long.toString(server.pid()));
    try (LiveBus _ = new LiveBus(socket);
        Stream<Path> descriptors = Files.list(process.resolve("fd"));
        Stream<String> maps = Files.lines(process.resolve("maps"));
        Stream<Path> threads = Files.list(process.resolve("task"))) {
      return List.of(
          descriptors.filter(EnduranceTest::isOfOurKinds).count(),
          maps.filter(line -> line.contains("/memfd:")).count(),
          threads.count());
    }
  }

  private static boolean isOfOurKinds(Path descriptor) {
    try {
      return Files.readSymbolicLink(descriptor).toString().matches("(socket|/memfd|anon_inode):.*");
    } catch (IOException _) {
      return false;
    }
  }
}

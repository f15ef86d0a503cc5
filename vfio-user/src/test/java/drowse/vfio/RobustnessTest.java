package drowse.vfio;

import static drowse.vfio.client.VfioUserClient.BAR0;
import static drowse.vfio.client.VfioUserClient.MSIX;
import static drowse.vfio.client.Wire.fields;
import static drowse.vfio.protocol.MessageType.REGION_READ;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.pcie.PcieFunction;
import drowse.vfio.client.GuestMemory;
import drowse.vfio.client.Wire;
import drowse.vfio.linux.Descriptor;
import drowse.vfio.linux.EventFd;
import drowse.vfio.protocol.Limits;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.RejectedExecutionException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RobustnessTest extends ServerFixture {
  private static final Duration BRIEF = Duration.ofSeconds(1);

  private record Resources(long descriptors, long mappings, long threads) {}

  @Test
  void leaksNothingOverAThousandAbruptDisconnects() throws IOException {
    Resources before = resources();
    for (int i = 0; i < 1000; i++) {
      GuestMemory ram = client.addMemory(0, 1 << 20);
      client.addInterrupt(MSIX, 0);
      client.mapAreas(BAR0);
      switch (i % 3) {
        case 0 -> client.wire().sendBytes(fields(0, 48, 0, 0, 32), ram.file());
        case 1 -> client.wire().send(REGION_READ, 0, fields(0L, BAR0, 4), ram.file());
        default -> {}
      }
      reconnect();
    }
    assertNoMoreThan(before);
    assertThat(warnings).isEmpty();
  }

  @Test
  void closesStrayDescriptors() throws IOException {
    Resources before = resources();
    try (EventFd stray = EventFd.create()) {
      client.wire().call(REGION_READ, fields(0L, BAR0, 4), copies(stray, 16));
      client.wire().send(REGION_READ, 0, fields(0L, BAR0, 4), copies(stray, 253));
      assertHungUp(client.wire());

      reconnect();
      client.wire().sendBytes(fields(0), copies(stray, 10));
      client.wire().sendBytes(fields(32), copies(stray, 10));
      assertHungUp(client.wire());
    }
    assertThat(warnings).hasSize(2).allMatch(warning -> warning.contains("descriptors"));
    reconnect();
    assertNoMoreThan(before);
  }

  @Test
  void turnsASecondClientAway() throws IOException {
    try (Wire second = new Wire(socket)) {
      assertHungUp(second);
    }
    assertThat(client.readInt(BAR0, 0)).isZero();
    assertThat(warnings).singleElement().asString().contains("second client");
    assertThat(function.log).containsExactly("attach");
  }

  @Test
  void finishesALeaversPostedWritesAndThenServesTheNext() throws IOException {
    for (int i = 1; i <= 200; i++) {
      client.post(BAR0, 0, i);
    }
    reconnect();
    assertThat(client.readInt(BAR0, 0)).isEqualTo(200);
    assertThat(function.log).containsExactly("attach", "detach", "attach");
  }

  @Test
  void keepsTimersAndTasksGoingDuringHalfAMessage() throws IOException {
    ByteBuf message = fields((short) 5, (short) REGION_READ, 32, 0, 0, 0L, BAR0, 4);
    while (message.readableBytes() > 4) {
      client.wire().sendBytes(message.readSlice(7));
      assertTimersRun();
    }
    client.wire().sendBytes(message);
    assertThat(client.wire().receive().payload()).isEqualTo(fields(0L, BAR0, 4, 0));
  }

  @Test
  void ridesOutAClientThatIsFrozenHalfway() throws IOException, InterruptedException {
    restartImpatient();
    client.wire().sendBytes(fields(0, 32));
    Thread.sleep(BRIEF.multipliedBy(3));
    assertTimersRun();
    assertThat(warnings).isEmpty();
    assertThat(function.host).isNotNull();
  }

  @Test
  void dropsAClientThatFellSilentHalfwayToMakeRoom() throws IOException {
    restartImpatient();
    client.wire().sendBytes(fields(0, 32));
    try (Wire _ = new Wire(socket)) {
      assertHungUp(client.wire());
    }
    assertThat(warnings).singleElement().asString().contains("whole message");
    assertServesANewClient();
  }

  @Test
  void keepsRepliesWholeForASlowReader() throws IOException {
    int requests = fillTheSocketWithReplies();
    assertTimersRun();
    for (int i = 0; i < requests; i++) {
      assertThat(client.wire().receive().payload().readableBytes())
          .isEqualTo(16 + Limits.MAX_DATA_SIZE);
    }
    assertThat(client.readInt(BAR0, 0)).isZero();
  }

  @Test
  void dropsAClientThatNeverReadsToMakeRoom() throws IOException {
    restartImpatient();
    CountDownLatch detached = new CountDownLatch(1);
    function.onPoll =
        () -> {
          if (function.host == null) {
            detached.countDown();
          }
          return PcieFunction.NOTHING_DUE;
        };
    fillTheSocketWithReplies();
    try (Wire _ = new Wire(socket)) {
      await(detached);
    }
    assertThat(warnings).singleElement().asString().contains("read a reply");
    assertServesANewClient();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 15, Limits.MAX_MESSAGE_SIZE + 1, -1})
  void dropsAClientThatAnnouncesAnImpossibleSize(int size) throws IOException {
    client.wire().sendBytes(fields(0, size, 0, 0));
    assertHungUp(client.wire());
    assertThat(warnings).singleElement().asString().contains(Integer.toUnsignedString(size));
    assertServesANewClient();
  }

  @Test
  void aBugInTheFunctionCostsOnlyTheConnection() throws IOException {
    client.post(BAR0, FakeFunction.BROKEN_REGISTER, 0);
    assertHungUp(client.wire());
    assertThat(warnings).singleElement().asString().contains("broken register", "writeBar");
    assertServesANewClient();
  }

  @Test
  void outlivesAFunctionThatThrowsAtEveryPoll() throws IOException {
    runOnDevice(
        _ ->
            function.onPoll =
                () -> {
                  throw new IllegalStateException("broken poll");
                });
    assertHungUp(client.wire());
    runOnDevice(_ -> function.onPoll = () -> PcieFunction.NOTHING_DUE);
    assertThat(warnings).hasSizeBetween(1, 3);
    assertServesANewClient();
  }

  @Test
  void reportsItsDeath() throws IOException {
    VfioUserServer dying = server;
    dying.execute(
        () -> {
          throw new OutOfMemoryError("pretended");
        });
    assertThatThrownBy(dying.stopped()::join).hasCauseInstanceOf(OutOfMemoryError.class);
    assertThatThrownBy(() -> dying.execute(() -> {}))
        .isInstanceOf(RejectedExecutionException.class);
    assertThat(socket).doesNotExist();
    startServer(LONG_ENOUGH);
  }

  @Test
  void closingDetachesTheClientAndRemovesTheSocket() throws IOException {
    server.close();
    assertHungUp(client.wire());
    assertThat(function.log).containsExactly("attach", "detach");
    assertThat(socket).doesNotExist();
    assertThat(server.stopped()).isCompleted();
    startServer(LONG_ENOUGH);
  }

  private void restartImpatient() throws IOException {
    server.close();
    startServer(BRIEF);
    reconnect();
  }

  private int fillTheSocketWithReplies() throws IOException {
    int requests = 100;
    for (int i = 0; i < requests; i++) {
      client.wire().send(REGION_READ, 0, fields(0L, BAR0, Limits.MAX_DATA_SIZE));
    }
    return requests;
  }

  private void assertTimersRun() {
    CountDownLatch ticks = new CountDownLatch(5);
    runOnDevice(
        _ ->
            function.onPoll =
                () -> {
                  ticks.countDown();
                  return 1_000_000;
                });
    await(ticks);
  }

  private static Descriptor[] copies(EventFd event, int count) {
    return Collections.nCopies(count, event.descriptor()).toArray(Descriptor[]::new);
  }

  /** An earlier test's garbage may be collected meanwhile, so there can be fewer. */
  private void assertNoMoreThan(Resources before) throws IOException {
    Resources after = resources();
    assertThat(after.descriptors).isLessThanOrEqualTo(before.descriptors);
    assertThat(after.mappings).isLessThanOrEqualTo(before.mappings);
    assertThat(after.threads).isLessThanOrEqualTo(before.threads);
  }

  /** Counts sockets, memfds and eventfds only: the JVM opens other files as it pleases. */
  private Resources resources() throws IOException {
    client.readInt(BAR0, 0);
    try (Stream<Path> descriptors = Files.list(Path.of("/proc/self/fd"));
        Stream<String> maps = Files.lines(Path.of("/proc/self/maps"))) {
      return new Resources(
          descriptors.filter(RobustnessTest::isOfOurKinds).count(),
          maps.filter(line -> line.contains("/memfd:")).count(),
          Thread.getAllStackTraces().size());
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

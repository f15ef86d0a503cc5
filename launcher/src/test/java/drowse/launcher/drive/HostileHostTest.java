package drowse.launcher.drive;

import static drowse.nvme.testing.Bus.MEMORY_BASE;
import static drowse.nvme.testing.Bus.MEMORY_BYTES;
import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.board.Board;
import drowse.launcher.wire.SocketBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import drowse.vfio.client.VfioUserClient;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a guest or its VMM can do to the real drive, on either kind of disk. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class HostileHostTest {
  private static final int READ = 0x02;
  private static final int WRITE = 0x01;
  private static final int SGL = 1 << 14;
  private static final long SEGMENT = 0x20L << 56;
  private static final int DATA_TRANSFER_ERROR = 0x04;
  private static final int INVALID_SGL_DESCRIPTOR_COUNT = 0x0e;

  @Parameter boolean onImage;

  private Drives drives;
  private Board drive;
  private LiveBus bus;

  @BeforeEach
  void attach(@TempDir Path folder) throws IOException {
    drives = new Drives(folder);
    drives.profile = TestProfiles.full();
    drives.image = onImage ? folder.resolve("image") : null;
    drive = drives.start();
    bus = new LiveBus(drives.socket);
    bus.io.run(bus.write(9000, 0x77)).ok();
  }

  @AfterEach
  void theNextHostFindsItsData() throws IOException {
    bus.close();
    try (Board _ = drive;
        LiveBus next = new LiveBus(drives.socket)) {
      assertThat(next.read(9000)).isEqualTo(LiveBus.block(0x77));
    }
    assertThat(drives.messages).noneMatch(message -> message.contains("internal error"));
  }

  @Test
  void aPrpListThatPointsAtItselfEndsWithTheTransfer() {
    long list = bus.host.allocate(NvmeHost.PAGE);
    ByteBuffer entries = bus.host.view(list, NvmeHost.PAGE);
    while (entries.hasRemaining()) {
      entries.putLong(list);
    }
    Request write = Request.blocks(WRITE, 0, 2048).pointers(list, list + NvmeHost.PAGE - 8);

    bus.io.run(write).ok();
    assertThat(ByteBuffer.wrap(bus.read(2047)).order(ByteOrder.LITTLE_ENDIAN).getLong())
        .isEqualTo(list);
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 32})
  void anSglThatPointsAtItselfIsRefused(int segmentBytes) {
    long list = bus.host.allocate(NvmeHost.PAGE);
    // The longer segment has an empty data block before its link.
    bus.host.view(list + segmentBytes - 16, 16).putLong(list).putLong(SEGMENT | segmentBytes);
    Request read = Request.blocks(READ, 0, 1).flags(0, SGL).pointers(list, SEGMENT | segmentBytes);

    assertThat(bus.io.run(read).status()).isEqualTo(INVALID_SGL_DESCRIPTOR_COUNT);
  }

  @ParameterizedTest
  @ValueSource(
      longs = {0, MEMORY_BASE - 4, MEMORY_BASE + MEMORY_BYTES - 4, -4096, Long.MAX_VALUE - 3})
  void dataOutsideTheMapsIsOutOfReach(long address) {
    for (int opcode : List.of(READ, WRITE)) {
      long nextPage = (address & -4096) + 4096;
      assertThat(bus.io.run(Request.blocks(opcode, 0, 1).pointers(address, nextPage)).status())
          .isEqualTo(DATA_TRANSFER_ERROR);
    }
  }

  @Test
  void unmappingTheDataUnderIoFailsThoseCommandsOnly() throws IOException {
    long address = 1L << 40;
    bus.client.addMemory(address, NvmeHost.PAGE);
    slowDown();
    List<Integer> pending =
        Stream.of(READ, WRITE)
            .map(opcode -> bus.io.submit(Request.blocks(opcode, 9000, 1).pointers(address, 0)))
            .toList();
    bus.client.unmap(address, NvmeHost.PAGE);
    catchUp();

    assertThat(pending).allMatch(id -> bus.io.await(id).status() == DATA_TRANSFER_ERROR);
    assertThat(bus.read(9000)).isEqualTo(LiveBus.block(0x77));
  }

  @Test
  void unmappingTheQueuesUnderIoLeavesTheirMemoryAlone() throws IOException {
    slowDown();
    int id = bus.io.submit(bus.host.withData(Request.blocks(READ, 9000, 1), new byte[512]));
    bus.client.unmap(MEMORY_BASE, MEMORY_BYTES);
    catchUp();
    bus.readRegister(NvmeHost.CSTS);

    assertThat(bus.io.hasCompleted(id)).isFalse();
    assertThat(bus.host.view(NvmeHost.DATA, 512)).isEqualTo(ByteBuffer.allocate(512));
  }

  @ParameterizedTest
  @ValueSource(ints = {READ, WRITE})
  void aShrunkenMemoryFileCostsOnlyTheConnection(int opcode) throws IOException {
    long address = 1L << 40;
    bus.client.addMemory(address, NvmeHost.PAGE).file().resize(0);
    bus.io.place(Request.blocks(opcode, 0, 8).pointers(address, 0));
    bus.client.post(VfioUserClient.BAR0, 0x1008, 2);

    awaitDrop();
  }

  @Test
  void soDoesAShrunkenFileBehindTheQueues() throws IOException {
    bus.memory.file().resize(0);
    bus.client.post(VfioUserClient.BAR0, 0x1008, 2);

    awaitDrop();
  }

  private void awaitDrop() {
    SocketBus.waitUntil("a message", () -> !drives.messages.isEmpty());
    assertThat(drives.messages.getFirst()).contains("dropped the client", "shrunk");
  }

  /** Keeps the next commands in flight for two minutes: 10,000 times PS4's exit latency. */
  private void slowDown() {
    bus.host.setFeature(0x02, 4).ok();
    assertThat(drive.control(List.of("fault", "add", "do=slow:10000x")).exitCode()).isZero();
  }

  private void catchUp() {
    drive.control(List.of("fault", "clear"));
    drive.control(List.of("advance", "10min"));
  }
}

package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.profile.StorageTraits;
import drowse.nvme.storage.ImageFile;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The NVM commands, namespaces and Format. */
class IoTest extends DriveFixture {
  private static final int COMPARE = 0x05;
  private static final int WRITE_ZEROES = 0x08;
  private static final int DATASET_MANAGEMENT = 0x09;
  private static final int BLOCKS = 65_536;
  private static final int OUT_OF_RANGE = 0x080;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void writesZeroesAndDeallocationsReadBackExactly(boolean onImage) throws IOException {
    Path image = folder.resolve("disk");
    if (onImage) {
      Files.write(image, new byte[8 << 20]);
      FileChannel channel =
          FileChannel.open(image, StandardOpenOption.READ, StandardOpenOption.WRITE);
      use(
          new DirectBus(
              TestProfiles.full(), DoorbellMode.TRAPPED, null, new ImageFile(image, channel)));
    }
    // The megabyte straddles 2 MiB, where sparse memory starts a new region.
    int first = 3001;
    byte[] expected = noise(1 << 20);
    write(1, first, 2048, expected);
    io.run(Request.blocks(WRITE_ZEROES, first + 1, 20)).ok();
    assertThat(manage(1 << 2, first + 100, 1, first + 1000, 200)).isZero();
    assertThat(manage(0, first, 2048)).as("a hint alone").isZero();

    Arrays.fill(expected, 512, 21 * 512, (byte) 0);
    Arrays.fill(expected, 100 * 512, 101 * 512, (byte) 0);
    Arrays.fill(expected, 1000 * 512, 1200 * 512, (byte) 0);
    assertThat(read(1, first, 2048, 512)).isEqualTo(expected);
    assertThat(read(1, first - 1, 1, 512)).containsOnly(0);
    if (onImage) {
      assertThat(ByteBuffer.wrap(Files.readAllBytes(image), first * 512, 1 << 20))
          .isEqualTo(ByteBuffer.wrap(expected));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {READ, WRITE, COMPARE, WRITE_ZEROES})
  void blocksAndNamespacesThatDoNotExistAreRefused(int opcode) {
    assertThat(ioStatus(Request.blocks(opcode, BLOCKS - 1, 1))).isZero();
    assertThat(ioStatus(Request.blocks(opcode, BLOCKS - 1, 2))).isEqualTo(OUT_OF_RANGE);
    assertThat(ioStatus(Request.blocks(opcode, -1, 2))).isEqualTo(OUT_OF_RANGE);
    for (int namespace : new int[] {0, 3, -1}) {
      assertThat(ioStatus(Request.blocks(opcode, 0, 1).namespace(namespace)))
          .isEqualTo(INVALID_NAMESPACE);
    }
  }

  @Test
  void oversizedFusedAndUnknownCommandsAreRefused() {
    assertThat(ioStatus(Request.blocks(READ, 0, 2049))).isEqualTo(INVALID_FIELD);
    assertThat(ioStatus(Request.blocks(WRITE_ZEROES, 0, BLOCKS))).as("moves no data").isZero();
    assertThat(ioStatus(Request.blocks(COMPARE, 0, 1).flags(0, 1 << 8))).isEqualTo(INVALID_FIELD);
    assertThat(ioStatus(Request.blocks(0x04, 0, 1))).isEqualTo(0x001);
  }

  @Test
  void oneBadRangeDeallocatesNothing() {
    write(1, 0, 1, noise(512));
    assertThat(manage(1 << 2, 0, 1, BLOCKS, 1)).isEqualTo(OUT_OF_RANGE);
    assertThat(read(1, 0, 1, 512)).isEqualTo(noise(512));
  }

  @Test
  void compareFindsOneChangedBit() {
    byte[] data = noise(8192);
    write(1, 5, 16, data);
    io.run(host.withData(Request.blocks(COMPARE, 5, 16), data)).ok();
    data[8191] ^= 1;
    assertThat(io.run(host.withData(Request.blocks(COMPARE, 5, 16), data)).status())
        .isEqualTo(0x285);
  }

  @Test
  void namespacesWithLargeBlocksDoNotOverlap() {
    use(withStorage(bare(), new StorageTraits(3, 4096, 128 << 10, 0, 0)));
    ByteBuffer identify = host.fetch(host.admin, Request.identify(0, 2), 4096);
    long blocks = identify.getLong(0);
    assertThat(blocks).isEqualTo((64 << 20) / 4096 / 3);
    assertThat(identify.get(130 + 4 * identify.get(26))).isEqualTo((byte) 12);
    write(2, 0, 1, noise(4096));
    write(2, blocks - 1, 1, noise(4096));
    assertThat(read(2, blocks - 1, 1, 4096)).isEqualTo(noise(4096));
    assertThat(read(1, blocks - 1, 1, 4096)).containsOnly(0);
    assertThat(read(3, 0, 1, 4096)).containsOnly(0);
  }

  @Test
  void formatErasesOneNamespaceAndItsBlockSizeOutlivesTheServer() {
    write(1, 0, 8, noise(4096));
    write(2, 0, 8, noise(4096));
    assertThat(format(2, 1)).isZero();
    assertThat(read(1, 0, 8, 512)).isEqualTo(noise(4096));
    assertThat(read(2, 0, 1, 4096)).containsOnly(0);
    assertThat(format(-1, 1 << 9 | 1)).isZero();
    assertThat(read(1, 0, 1, 4096)).containsOnly(0);
    restartServer();
    assertThat(host.fetch(host.admin, Request.identify(0, 2), 4096).getLong(0))
        .isEqualTo(BLOCKS / 8);
  }

  @Test
  void aBadFormatErasesNothing() {
    write(1, 0, 1, noise(512));
    assertThat(format(1, 2)).as("a third format").isEqualTo(0x10a);
    assertThat(format(1, 1 << 5)).as("protection").isEqualTo(0x10a);
    assertThat(format(1, 2 << 9)).as("cryptographic erase").isEqualTo(INVALID_FIELD);
    assertThat(format(3, 0)).isEqualTo(INVALID_NAMESPACE);
    assertThat(read(1, 0, 1, 512)).isEqualTo(noise(512));
  }

  private void write(int namespace, long first, int count, byte[] data) {
    io.run(host.withData(Request.blocks(WRITE, first, count).namespace(namespace), data)).ok();
  }

  private byte[] read(int namespace, long first, int count, int blockSize) {
    return host.fetch(
            io, Request.blocks(READ, first, count).namespace(namespace), count * blockSize)
        .array();
  }

  private int ioStatus(Request request) {
    return io.run(host.withData(request, new byte[4096])).status();
  }

  private int format(int namespace, int dword10) {
    return adminStatus(new Request(0x80).namespace(namespace).dword(10, dword10));
  }

  /** Takes each range as its first block and its count. */
  private int manage(int attributes, int... ranges) {
    ByteBuffer list = ByteBuffer.allocate(ranges.length * 8).order(ByteOrder.LITTLE_ENDIAN);
    for (int i = 0; i < ranges.length; i += 2) {
      list.putInt(0).putInt(ranges[i + 1]).putLong(ranges[i]);
    }
    Request request =
        new Request(DATASET_MANAGEMENT)
            .namespace(1)
            .dword(10, ranges.length / 2 - 1)
            .dword(11, attributes);
    return io.run(host.withData(request, list.array())).status();
  }
}

package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import java.nio.ByteBuffer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** PRPs and SGLs (NVMe 2.3 §4.3). Each read is of known blocks, into scattered memory. */
class DataPointersTest extends DriveFixture {
  private static final int PAGE = 4096;
  private static final long DATA_BLOCK = 0;
  private static final long SEGMENT = 0x20L << 56;
  private static final long LAST_SEGMENT = 0x30L << 56;

  private final byte[] stored = noise(4 * PAGE);
  private long pages;

  @BeforeEach
  void store() {
    io.run(host.withData(Request.blocks(WRITE, 0, 32), stored)).ok();
    pages = host.allocate(16 * PAGE);
  }

  @Test
  void oneEntryServesUpToTheEndOfItsPage() {
    assertThat(prp(1, page(0) + PAGE - 512, 1)).isZero();
    assertHolds(page(0) + PAGE - 512, 0, 512);
  }

  @Test
  void theSecondEntryIsDataWhenOneBoundaryIsCrossed() {
    assertThat(prp(8, page(3) + 4, page(1))).isZero();
    assertHolds(page(3) + 4, 0, PAGE - 4);
    assertHolds(page(1), PAGE - 4, 4);
    assertThat(host.view(page(1), 8).getInt(4)).isZero();
  }

  @Test
  void theSecondEntryIsAListWhenTwoBoundariesAreCrossed() {
    put(page(9) + 8, page(4), page(2));
    assertThat(prp(16, page(6) + 512, page(9) + 8)).isZero();
    assertHolds(page(4), PAGE - 512, PAGE);
    assertHolds(page(2), 2 * PAGE - 512, 512);
  }

  @Test
  void theLastEntryOfAListPageChainsOnlyIfMoreThanAPageIsLeft() {
    long list = page(10) - 16;
    put(list, page(4), page(12));
    put(page(12), page(2), page(0));
    assertThat(prp(32, page(6), list)).isZero();
    assertHolds(page(2), 2 * PAGE, PAGE);
    assertHolds(page(0), 3 * PAGE, PAGE);

    assertThat(prp(24, page(6), list)).isZero();
    assertHolds(page(12), 2 * PAGE, PAGE);
  }

  @Test
  void misplacedOffsetsAreRefused() {
    assertThat(prp(1, page(0) + 2, 0)).isEqualTo(0x013);
    assertThat(prp(16, page(0), page(1) + 4)).isEqualTo(0x013);
    assertThat(prp(24, page(0), page(1) + 4)).isEqualTo(0x013);
    put(page(9), page(1), page(2) + 512);
    assertThat(prp(24, page(0), page(9))).isEqualTo(0x013);
  }

  @Test
  void unmappedMemoryIsADataTransferErrorAndTheDriveLivesOn() {
    assertThat(prp(1, PAGE, 0)).isEqualTo(0x004);
    assertThat(prp(24, page(0), PAGE)).isEqualTo(0x004);
    assertThat(sgl(1, -256, 512)).isEqualTo(0x004);
    readOneBlock();
  }

  @Test
  void oneDataBlockNeedsNoAlignment() {
    assertThat(sgl(16, page(0) + 1, DATA_BLOCK | 2 * PAGE)).isZero();
    assertHolds(page(0) + 1, 0, 2 * PAGE);
  }

  @Test
  void segmentsChainAndMayHoldEmptyBlocks() {
    put(page(9), page(3), 100, 0, 0, page(10), LAST_SEGMENT | 32);
    put(page(10), page(2), 400, page(1), 12);
    assertThat(sgl(1, page(9), SEGMENT | 48)).isZero();
    assertHolds(page(3), 0, 100);
    assertHolds(page(2), 100, 400);
    assertHolds(page(1), 500, 12);
  }

  @Test
  void eachKindOfBadListGetsItsStatus() {
    assertThat(sgl(1, page(0), 511)).as("too short").isEqualTo(0x00f);
    assertThat(sgl(1, page(0), 513)).as("too long").isEqualTo(0x00f);
    assertThat(sgl(1, page(0), 0x10L << 56 | 512)).as("a bit bucket").isEqualTo(0x011);
    assertThat(sgl(1, page(9), LAST_SEGMENT | 24)).as("half a descriptor").isEqualTo(0x00d);
    put(page(9), page(10), SEGMENT | 16, page(0), 512);
    assertThat(sgl(1, page(9), LAST_SEGMENT | 16)).as("more after the last").isEqualTo(0x00d);
    assertThat(sgl(1, page(9), SEGMENT | 32)).as("a link in the middle").isEqualTo(0x00e);
    put(page(9), page(9), SEGMENT | 16);
    assertThat(sgl(1, page(9), SEGMENT | 16)).as("a loop").isEqualTo(0x00e);
  }

  @Test
  void sglsAreRefusedForAdminCommandsAndByADriveWithoutThem() {
    Request identify = Request.identify(1, 0).flags(0, 1 << 14).pointers(page(0), PAGE);
    assertThat(host.admin.run(identify).status()).isEqualTo(INVALID_FIELD);
    use(bare());
    assertThat(sgl(1, NvmeHost.DATA, 512)).isEqualTo(INVALID_FIELD);
  }

  private long page(int number) {
    return pages + (long) number * PAGE;
  }

  private void put(long address, long... qwords) {
    host.view(address, qwords.length * 8).asLongBuffer().put(qwords);
  }

  private int prp(int blocks, long first, long second) {
    return io.run(Request.blocks(READ, 0, blocks).pointers(first, second)).status();
  }

  private int sgl(int blocks, long address, long typeAndLength) {
    return io.run(
            Request.blocks(READ, 0, blocks).flags(0, 1 << 14).pointers(address, typeAndLength))
        .status();
  }

  private void assertHolds(long address, int from, int bytes) {
    assertThat(host.view(address, bytes)).isEqualTo(ByteBuffer.wrap(stored, from, bytes));
  }
}

package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.HostRule;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.QueuePair;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Creating, filling, wrapping and deleting queues, and Abort (NVMe 2.3 §3.3, §5.2.1, §5.3). */
class QueuesTest extends DriveFixture {
  private static final int DELETE_SQ = 0x00;
  private static final int CREATE_SQ = 0x01;
  private static final int DELETE_CQ = 0x04;
  private static final int CREATE_CQ = 0x05;

  @Test
  void aQueueWrapsAndReportsItsHeadAndPhase() {
    QueuePair small = host.createQueues(2, 3);
    for (int command = 0; command < 10; command++) {
      small.run(new Request(FLUSH).namespace(1)).ok();
      ByteBuffer entry = host.view(small.completions + command % 3 * 16L, 16);
      assertThat(entry.getInt(8)).isEqualTo(2 << 16 | (command + 1) % 3);
      assertThat(entry.getInt(12)).isEqualTo((1 - command / 3 % 2) << 16 | command);
    }
  }

  @ParameterizedTest
  @EnumSource(DoorbellMode.class)
  void aFullCompletionQueueLosesNothing(DoorbellMode mode) {
    use(new DirectBus(TestProfiles.full(), mode, null, DirectBus.memoryDisk()));
    QueuePair small = host.createQueues(2, 4);
    List<Integer> ids = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      ids.add(small.submit(new Request(FLUSH).namespace(1)));
      passMillis(1);
    }
    assertThat(host.view(small.completions, 64).getInt(3 * 16 + 12)).as("the spare slot").isZero();
    readOneBlock();
    ids.forEach(id -> small.await(id).ok());
    assertThat(rulesBroken()).isEmpty();
  }

  @Test
  void sixtyFourPairsWorkAtOnceEachOnItsOwnVector() {
    host.start();
    assertThat(host.setFeature(0x07, 99 << 16 | 99).ok().dword0()).isEqualTo(63 << 16 | 63);
    List<QueuePair> pairs =
        IntStream.rangeClosed(1, 64).mapToObj(id -> host.createQueues(id, 2)).toList();
    enableMsix();
    pairs.forEach(pair -> pair.submit(new Request(FLUSH).namespace(1)));
    pairs.forEach(pair -> pair.await(0).ok());
    assertThat(bus.msixSignals.stream().sorted())
        .containsExactlyElementsOf(IntStream.rangeClosed(1, 64).boxed().toList());
  }

  @Test
  void theNumberOfQueuesIsSetOnceAndBeforeAnyExists() {
    assertThat(host.setFeature(0x07, 0).status()).isEqualTo(0x00c);
    host.start();
    assertThat(host.setFeature(0x07, 0xffff).status()).isEqualTo(INVALID_FIELD);
    assertThat(host.setFeature(0x07, 1 << 16 | 3).ok().dword0()).isEqualTo(1 << 16 | 3);
    assertThat(host.setFeature(0x07, 7 << 16 | 7).ok().dword0()).isEqualTo(1 << 16 | 3);
    assertThat(create(CREATE_CQ, 3, 4, 1)).isEqualTo(0x101);
    assertThat(create(CREATE_CQ, 2, 4, 1)).isZero();
    host.start();
    assertThat(host.setFeature(0x07, 7 << 16 | 7).ok().dword0()).isEqualTo(7 << 16 | 7);
  }

  @ParameterizedTest
  @CsvSource({
    "5, 0, 4, 0x00001, 0x101",
    "5, 1, 4, 0x00001, 0x101",
    "5, 65, 4, 0x00001, 0x101",
    "5, 2, 1, 0x00001, 0x102",
    "5, 2, 1025, 0x00001, 0x102",
    "5, 2, 4, 0x00000, 0x002",
    "5, 2, 4, 0x410003, 0x108",
    "1, 0, 4, 0x10001, 0x101",
    "1, 1, 4, 0x10001, 0x101",
    "1, 2, 1025, 0x10001, 0x102",
    "1, 2, 4, 0x00001, 0x101",
    "1, 2, 4, 0x20001, 0x100",
    "1, 2, 4, 0x10000, 0x002",
    "0, 0, 1, 0, 0x101",
    "0, 2, 1, 0, 0x101",
    "4, 0, 1, 0, 0x101",
    "4, 2, 1, 0, 0x101",
    "4, 1, 1, 0, 0x10c"
  })
  void aBadCreationOrDeletionGetsItsStatusAndBreaksARule(
      int opcode, int id, int size, int dword11, int status) {
    assertThat(create(opcode, id, size, dword11)).isEqualTo(status);
    assertThat(rulesBroken()).containsExactly(HostRule.QUEUE_MISUSE);
    readOneBlock();
  }

  @Test
  void aQueueMustStartOnAPage() {
    Request request = new Request(CREATE_CQ).dword(10, 3 << 16 | 2).dword(11, 1);
    assertThat(host.admin.run(request.pointers(NvmeHost.DATA + 64, 0)).status()).isEqualTo(0x013);
  }

  @Test
  void twoSubmissionQueuesCanShareACompletionQueue() {
    long second = host.allocate(4096);
    host.admin
        .run(
            new Request(CREATE_SQ)
                .pointers(second, 0)
                .dword(10, 3 << 16 | 2)
                .dword(11, 1 << 16 | 1))
        .ok();
    host.view(second, 64).putInt(77 << 16 | FLUSH).putInt(1);
    bus.writeRegister(0x1010, 1);
    io.await(77).ok();
    assertThat(host.view(io.completions, 16).getInt(8)).isEqualTo(2 << 16 | 1);
  }

  @Test
  void deletingAQueueAbortsItsCommandsAndFreesItsIdentifier() {
    int read = submitRead();
    passMicros(1);
    host.admin.run(new Request(DELETE_SQ).dword(10, 1)).ok();
    assertThat(io.await(read).status()).isEqualTo(0x008);
    host.admin.run(new Request(DELETE_CQ).dword(10, 1)).ok();
    io = host.createQueues(1, 4);
    readOneBlock();
    assertThat(rulesBroken()).isEmpty();
  }

  @Test
  void abortEndsAWriteBeforeItHasAnyEffect() {
    int write = io.submit(host.withData(Request.blocks(WRITE, 0, 1), noise(512)));
    passMicros(1);
    assertThat(abort(2, write)).as("another queue").isOne();
    assertThat(abort(1, write)).isZero();
    assertThat(io.await(write).status()).isEqualTo(0x007);
    assertThat(abort(1, write)).as("no longer there").isOne();
    assertThat(host.fetch(io, Request.blocks(READ, 0, 1), 512).array()).containsOnly(0);
  }

  @Test
  void abortEndsAnEventRequest() {
    int request = requestEvent();
    assertThat(abort(0, request)).isZero();
    assertThat(host.admin.await(request).status()).isEqualTo(0x007);
  }

  @Test
  void theArbitrationBurstDecidesHowQueuesTakeTurns() {
    QueuePair other = host.createQueues(2, 16);
    enableMsix();
    set(0x01, 0);
    bus.msixSignals.clear();
    for (int i = 0; i < 3; i++) {
      io.submit(Request.blocks(READ, 0, 1).pointers(NvmeHost.DATA, 0));
      other.submit(Request.blocks(READ, 0, 1).pointers(NvmeHost.DATA, 0));
    }
    passMillis(1);
    assertThat(bus.msixSignals).containsExactly(1, 2, 1, 2, 1, 2);
  }

  private int create(int opcode, int id, int size, int dword11) {
    return adminStatus(new Request(opcode).dword(10, (size - 1) << 16 | id).dword(11, dword11));
  }

  /** Bit 0 is set if nothing was aborted. */
  private int abort(int queue, int commandId) {
    return host.admin.run(new Request(0x08).dword(10, commandId << 16 | queue)).ok().dword0();
  }
}

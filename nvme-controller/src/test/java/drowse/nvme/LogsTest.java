package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Get Log Page, and whether the pages tell the truth (NVMe 2.3 §5.2.12). */
class LogsTest extends DriveFixture {
  private static final int INVALID_OPCODE = 0x001;
  private static final int INVALID_LOG_PAGE = 0x109;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void thePagesOfSupportListExactlyWhatAnswers(boolean full) {
    if (!full) {
      DriveProfile least = TestProfiles.of(TestProfiles.STATES, 0, Set.of(Capability.SUPPORT_LOGS));
      use(withStorage(least, bare().storage()));
    }
    assertThat(listed(0x00, 0))
        .isEqualTo(answeringLogs())
        .contains(0x00, 0x01, 0x02, 0x03, 0x05, 0x12, 0x13);
    assertThat(listed(0x12, 0)).isEqualTo(answeringFeatures());
    assertThat(listed(0x05, 256))
        .isEqualTo(such(opcode -> io.run(new Request(opcode)).status() != INVALID_OPCODE));
    assertThat(listed(0x05, 0)).isEqualTo(answeringAdminCommands());
  }

  @Test
  void aBareDriveHasOnlyWhatNvme1Requires() {
    use(bare());
    assertThat(answeringLogs()).containsExactly(0x01, 0x02, 0x03);
    assertThat(answeringFeatures()).containsExactly(0x01, 0x02, 0x04, 0x05, 0x07, 0x0a, 0x0b);
    assertThat(answeringAdminCommands()).containsExactly(0, 1, 2, 4, 5, 6, 8, 9, 0x0a, 0x0c);
    assertThat(adminStatus(Request.getLog(0x02, 4).dword(12, 4))).isEqualTo(INVALID_FIELD);
    passSeconds(2);
    assertThat(smart().slice(232, 12)).as("energy and power").isEqualTo(ByteBuffer.allocate(12));
  }

  @Test
  void commandsThatChangeBlocksSaySo() {
    ByteBuffer effects = host.log(0x05, 4096);
    assertThat(such(opcode -> (effects.getInt(1024 + opcode * 4) & 2) != 0))
        .containsExactly(1, 8, 9);
    assertThat(effects.getInt(0x80 * 4) & 0b111).isEqualTo(0b111);
  }

  @Test
  void aPageCanBeReadInPartsAndPastItsEnd() {
    byte[] whole = host.log(0x03, 512).array();
    assertThat(whole[0]).as("active slot").isOne();
    assertThat(host.fetch(host.admin, Request.getLog(0x03, 8).dword(12, 8), 8).array())
        .asString()
        .isEqualTo("1.0     ");
    assertThat(host.log(0x03, 16384).array()).isEqualTo(Arrays.copyOf(whole, 16384));
    assertThat(host.fetch(host.admin, Request.getLog(0x03, 4).dword(12, 512), 4).getInt()).isZero();
  }

  @ParameterizedTest
  @ValueSource(ints = {0x00, 0x02, 0x12, 0x25})
  void badOffsetsLengthsAndNamespacesAreRefused(int page) {
    assertThat(adminStatus(Request.getLog(page, 4).namespace(0))).isZero();
    assertThat(
            List.of(
                Request.getLog(page, 4).namespace(1),
                Request.getLog(page, 4).dword(12, 1028),
                Request.getLog(page, 4).dword(12, 2),
                Request.getLog(page, 4).dword(13, 1),
                Request.getLog(page, 4).dword(14, 1 << 23),
                Request.getLog(page, 4).dword(11, 0xffff)))
        .allMatch(request -> adminStatus(request) == INVALID_FIELD);
  }

  @Test
  void theErrorLogHoldsTheLatestFailuresNewestFirst() {
    for (int i = 0; i < 70; i++) {
      adminStatus(new Request(0xc0));
    }
    int command = io.run(Request.blocks(READ, 1L << 40, 1).namespace(2)).commandId();
    ByteBuffer log = host.log(0x01, 4096);
    assertThat(log.getLong(0)).isEqualTo(71).isEqualTo(smart().getLong(176));
    assertThat(log.getInt(8)).isEqualTo(command << 16 | 1);
    assertThat(word(log, 12) >> 1 & 0x7ff).isEqualTo(0x080);
    assertThat(log.getLong(16)).isEqualTo(1L << 40);
    assertThat(log.getInt(24)).isEqualTo(2);
    assertThat(log.get(31)).as("opcode").isEqualTo((byte) READ);
    assertThat(log.get(63)).as("version").isOne();
    assertThat(log.getLong(63 * 64)).isEqualTo(8);
  }

  @Test
  void smartCountsCommandsAndRoundsDataUnitsUp() {
    io.run(host.withData(Request.blocks(WRITE, 0, 1001), new byte[1001 * 512])).ok();
    io.run(Request.blocks(0x08, 0, 2000)).ok();
    host.fetch(io, Request.blocks(READ, 0, 999), 999 * 512);
    host.fetch(io, Request.blocks(READ, 0, 1), 512);
    restartServer();
    ByteBuffer smart = smart();
    assertThat(IntStream.of(32, 48, 64, 80).mapToLong(smart::getLong))
        .containsExactly(1L, 2L, 2L, 1L);
  }

  @Test
  void smartCountsPowerCyclesAndThoseWithoutAShutdown() {
    restart();
    host.shutDown();
    powerCycle();
    assertThat(List.of(smart().getLong(112), smart().getLong(144))).containsExactly(2L, 0L);
    bus.writeRegister(NvmeHost.CC, NvmeHost.ENABLED | 1 << 14);
    passMillis(49);
    powerCycle();
    assertThat(List.of(smart().getLong(112), smart().getLong(144))).containsExactly(3L, 1L);
  }

  @Test
  void smartGivesHoursEnergyRoundedUpAndTheLatestSecond() {
    assertThat(smart().getInt(240)).as("before the first whole second").isZero();
    bus.drive.advance(Duration.ofMinutes(150));
    assertThat(smart().getInt(240)).isEqualTo(0x1_0000 | 10_000);
    restartServer();
    assertThat(smart().getLong(128)).isEqualTo(2);
    assertThat(smart().getLong(232)).as("2.5 Wh").isEqualTo(3);
  }

  @Test
  void theLatestSecondLeavesOutTimeWithoutPower() {
    passMillis(500);
    bus.drive.powerOff("test");
    passMillis(200);
    powerCycle();
    for (int step = 0; step < 20; step++) {
      assertThat(smart().getInt(240)).isIn(0, 0x1_0000 | 10_000);
      passMillis(100);
    }
    assertThat(smart().getInt(240)).isNotZero();
  }

  private List<Integer> listed(int page, int firstEntry) {
    ByteBuffer log = host.log(page, 4096);
    return such(id -> (log.getInt((firstEntry + id) * 4) & 1) == 1);
  }

  private List<Integer> answeringLogs() {
    return such(id -> adminStatus(Request.getLog(id, 4)) != INVALID_LOG_PAGE);
  }

  private List<Integer> answeringFeatures() {
    return such(id -> adminStatus(Request.getFeature(id).namespace(id == 0x05 ? 1 : 0)) == 0);
  }

  private List<Integer> answeringAdminCommands() {
    return such(
        opcode -> {
          int command = host.admin.submit(new Request(opcode));
          passMicros(0);
          return !host.admin.hasCompleted(command)
              || host.admin.await(command).status() != INVALID_OPCODE;
        });
  }

  private static List<Integer> such(IntPredicate test) {
    return IntStream.range(0, 256).filter(test).boxed().toList();
  }
}

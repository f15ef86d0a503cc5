package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.profile.Capability;
import drowse.nvme.profile.Identity;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.ScaledPower;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import drowse.pcie.LittleEndian;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Identify, at the offsets of NVMe 2.3 Figures 328 and 329. */
class IdentifyTest extends DriveFixture {
  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "VID, 0, 2, 0xd05e, 0xd05e",
    "MDTS, 77, 1, 8, 5",
    "CNTLID, 78, 2, 1, 1",
    "VER, 80, 4, 0x20300, 0x20300",
    "RTD3R, 84, 4, 100000, 100000",
    "RTD3E, 88, 4, 50000, 50000",
    "OAES, 92, 4, 0x10100, 0",
    "CTRATT, 96, 4, 0x300002, 0",
    "BPCAP, 102, 1, 1, 1",
    "PLSI, 110, 1, 0, 0",
    "CNTRLTYPE, 111, 1, 1, 1",
    "OACS, 256, 2, 0x112, 0",
    "AERL, 259, 1, 3, 3",
    "LPA, 261, 1, 0x26, 0",
    "NPSS, 263, 1, 4, 4",
    "APSTA, 265, 1, 1, 0",
    "WCTEMP, 266, 2, 353, 353",
    "CCTEMP, 268, 2, 358, 358",
    "HMPRE, 272, 4, 256, 0",
    "HMMIN, 276, 4, 16, 0",
    "HCTMA, 322, 2, 1, 0",
    "MNTMT, 324, 2, 293, 0",
    "MXTMT, 326, 2, 353, 0",
    "TMPTHMH, 384, 1, 7, 0",
    "MUPS, 385, 1, 2, 0",
    "MUP, 390, 2, 600, 0",
    "IPMSR, 392, 2, 0x401, 0",
    "MSMT, 394, 2, 0xffff, 0",
    "SQES and CQES, 512, 2, 0x4466, 0x4466",
    "NN, 516, 4, 2, 1",
    "ONCS, 520, 2, 0x5d, 0",
    "FUSES, 522, 2, 0, 0",
    "VWC, 525, 1, 7, 6",
    "SGLS, 536, 4, 1, 0"
  })
  void aControllerFieldFollowsTheProfile(String field, int offset, int bytes, int full, int bare) {
    assertThat(LittleEndian.get(host.identifyController().array(), offset, bytes)).isEqualTo(full);
    use(bare());
    assertThat(LittleEndian.get(host.identifyController().array(), offset, bytes)).isEqualTo(bare);
  }

  @Test
  void textIsPaddedWithSpacesAndTheNqnEndsWithAZero() {
    String page = new String(host.identifyController().array(), StandardCharsets.ISO_8859_1);
    assertThat(page.substring(4, 72))
        .isEqualTo("%-20s%-40s%-8s".formatted("TEST0001", "Drowse test", "1.0"));
    assertThat(page.substring(768, 1024))
        .matches("nqn\\.2014-08\\.org\\.nvmexpress:uuid:[-0-9a-f]{36}\0+");
  }

  @Test
  void aDescriptorHasEveryField() {
    PowerState working =
        new PowerState(
            new ScaledPower(0x0901, ScaledPower.Scale.CENTIWATT),
            true,
            0x11,
            0x2200,
            new PowerState.Ranks(1, 2, 3, 4),
            new ScaledPower(0x0506, ScaledPower.Scale.TENTH_MILLIWATT),
            new ScaledPower(0x0708, ScaledPower.Scale.CENTIWATT),
            2,
            new PowerState.Draw(1, 2),
            new PowerState.Performance(3000L << 20, 1, 0, 0));
    List<PowerState> states = new ArrayList<>(Collections.nCopies(31, working));
    states.add(TestProfiles.sleeping(5_000, 0xffff_ffffL, 12_000));
    use(TestProfiles.of(states, 0, EnumSet.allOf(Capability.class)));
    byte[] page = host.identifyController().array();
    assertThat(page[263]).isEqualTo((byte) 31);
    assertThat(descriptor(page, 0))
        .isEqualTo("01090000 11000000 00220000 01020304 06054000 08078200 00000000 1e020000");
    assertThat(descriptor(page, 31))
        .isEqualTo("32000003 ffffffff e02e0000 00000000 32004000 00000000 00000000 00000000");
  }

  @Test
  void namespacesAreListedSizedAndUniquelyNamed() {
    assertThat(activeAfter(0x02, 0)).containsExactly(1, 2, 0);
    assertThat(activeAfter(0x07, 1)).containsExactly(2, 0, 0);
    assertThat(activeAfter(0x02, 0xffff_fffd)).containsExactly(0, 0, 0);
    ByteBuffer second = identify(0x00, 2);
    assertThat(second.getLong(0)).isEqualTo(65_536).isEqualTo(second.getLong(8));
    assertThat(second.getInt(128 + 4 * second.get(26))).isEqualTo(9 << 16);
    assertThat(second.slice(104, 16)).isNotEqualTo(identify(0x00, 1).slice(104, 16));

    ByteBuffer descriptors = identify(0x03, 2);
    assertThat(descriptors.getInt(0)).as("NGUID").isEqualTo(16 << 8 | 2);
    assertThat(descriptors.slice(4, 16)).isEqualTo(second.slice(104, 16));
    assertThat(descriptors.getLong(20))
        .as("the NVM command set, then the end")
        .isEqualTo(1 << 8 | 4);
  }

  @Test
  void theCommandSetStructuresThatNvme2RequiresAnswer() {
    assertThat(identify(0x05, 1).array()).containsOnly(0);
    assertThat(identify(0x06, 0).getInt(20)).as("NVM Command Set 1.2").isEqualTo(0x1_0200);
    assertThat(identify(0x08, 1).get(14)).as("ready").isOne();
    assertThat(adminStatus(Request.identify(0x06, 0).dword(11, 2 << 24))).isEqualTo(INVALID_FIELD);
  }

  @ParameterizedTest
  @CsvSource({
    "0, 0, 0xb",
    "0, 3, 0xb",
    "0, -1, 0xb",
    "2, -2, 0xb",
    "3, 3, 0xb",
    "8, 0, 0xb",
    "4, 0, 2",
    "0x10, 0, 2"
  })
  void aBadStructureOrNamespaceIsRefused(int structure, int namespace, int status) {
    assertThat(adminStatus(Request.identify(structure, namespace))).isEqualTo(status);
  }

  @Test
  void anOlderDriveLacksWhatLaterVersionsAdded() {
    use(bare().withIdentity(new Identity(1, 2, 3, "Old", "1", "1", 0, 0, 0x1_0300)));
    assertThat(host.identifyController().slice(100, 12)).isEqualTo(ByteBuffer.allocate(12));
    assertThat(bus.readRegister(0x04)).isEqualTo(0x20);
    assertThat(identify(0x03, 1).getInt(20)).isZero();
    assertThat(adminStatus(Request.identify(0x06, 0))).isEqualTo(INVALID_FIELD);
  }

  private ByteBuffer identify(int structure, int namespace) {
    return host.fetch(host.admin, Request.identify(structure, namespace), 4096);
  }

  private int[] activeAfter(int structure, int namespace) {
    int[] firstThree = new int[3];
    identify(structure, namespace).asIntBuffer().get(firstThree);
    return firstThree;
  }

  private static String descriptor(byte[] page, int state) {
    int at = 2048 + 32 * state;
    return HexFormat.of().formatHex(page, at, at + 32).replaceAll("(.{8})(?!$)", "$1 ");
  }
}

package drowse.launcher.wire;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.ScaledPower;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.Result;
import drowse.nvme.testing.TestProfiles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The worked examples of NVMe 2.3 power management, byte for byte, through a socket. */
class PowerVectorsTest {
  private static final Duration SECOND = Duration.ofSeconds(1);

  @TempDir Path folder;
  private ServedDrive served;
  private SocketBus bus;
  private NvmeHost host;

  @AfterEach
  void close() throws IOException {
    bus.close();
    served.close();
  }

  @Test
  void theTenSamplesOfFigure682GiveTheirLog() throws IOException {
    List<Integer> samples = List.of(121, 135, 131, 125, 121, 124, 136, 128, 145, 134);
    List<Integer> deciwatts =
        samples.stream().distinct().sorted(Comparator.reverseOrder()).toList();
    start(steadyStates(deciwatts), 0);
    byte[] timestamp = HexFormat.of().parseHex("0000001122330000");
    host.admin.run(host.withData(Request.setFeature(0x0e, 0), timestamp)).ok();

    host.setFeature(0x25, 1).ok();
    for (int sample : samples) {
      host.setFeature(0x02, deciwatts.indexOf(sample)).ok();
      served.pass(SECOND);
    }
    host.setFeature(0x25, 0).ok();

    ByteBuffer expected = ByteBuffer.allocate(1024).order(ByteOrder.LITTLE_ENDIAN);
    expected.put(
        HexFormat.of()
            .parseHex(
                String.join(
                    "",
                    "00", // VER
                    "01", // PMGN
                    "0c00", // PMA: EPF and MIPWRTS
                    "18020000", // SZE 536
                    "0a000000", // PMC 10
                    "3b00", // NPHD 59
                    "0000", // SMTR
                    "1027001122330200", // SMTS: 10 s after the host's time
                    "0800", // PHDS
                    "fa00", // PHBS 250
                    "3f00", // NPHDS, which is the drive's choice
                    "0000", // VSS
                    "00000000", // PHDOC
                    "00000000",
                    "14050200", // AIPWR 13.00 W
                    "aa050200", // MIPWR 14.50 W
                    "2823001122330200", // MIPWRT: the end of the ninth second
                    "ff00000000000000"))); // IPWRPE
    Map<Integer, Integer> counts = Map.of(48, 2, 49, 1, 50, 1, 51, 1, 52, 1, 53, 1, 54, 2, 58, 1);
    for (int bin = 0; bin < 59; bin++) {
      expected.putInt(counts.getOrDefault(bin, 0)).putInt(0x2_0000 | 25 * bin);
    }
    assertThat(host.log(0x25, 1024).array()).isEqualTo(expected.array());
  }

  @Test
  void thePowerLimitExampleRenumbersAndRestoresTheStates() throws IOException {
    start(steadyStates(List.of(250, 180, 180, 150, 100, 80, 50)), 1);
    byte[] unlimited = host.identifyController().array();
    host.setFeature(0x02, 3).ok();

    limit(0x0002_0640);
    assertStates(unlimited, 3, 0, 0);
    limit(0x0002_07d0);
    assertStates(unlimited, 5, 0, 2);
    limit(0);
    assertStates(unlimited, 6, 1, 3);
  }

  @Test
  void temperatureEventsHaveTheirDwords() throws IOException {
    start(TestProfiles.STATES, 0);
    host.setFeature(0x0b, 1 << 16 | 1 << 1).ok();
    host.setFeature(0x04, 5 << 22 | 340).ok();

    int request = host.admin.submit(new Request(0x0c));
    served.control(drive -> drive.setTemperature(340));
    assertThat(host.admin.await(request)).isEqualTo(new Result(request, 0, 0x0002_0101, 0));

    request = host.admin.submit(new Request(0x0c));
    assertThat(host.admin.await(request)).isEqualTo(new Result(request, 0, 0x0000_0103, 0));
  }

  @Test
  void thePowerThresholdEventCarriesTheMeasuredPower() throws IOException {
    start(steadyStates(List.of(145, 121)), 1);
    host.setFeature(0x24, 1 << 31 | 0x2_0000 | 1440).ok();
    int request = host.admin.submit(new Request(0x0c));
    host.setFeature(0x02, 0).ok();
    assertThat(host.admin.await(request))
        .isEqualTo(new Result(request, 0, 0x0000_0204, 0x0002_05aa));
  }

  @Test
  void logs00hAnd12hListThePowerPagesAndFeatures() throws IOException {
    start(TestProfiles.STATES, 0);
    assertThat(host.log(0x00, 1024).getInt(0x25 * 4)).isEqualTo(1);
    ByteBuffer features = host.log(0x12, 1024);
    assertThat(features.getInt(0x25 * 4)).isEqualTo(0x0200_0001);
    for (int id : List.of(0x02, 0x04, 0x0b, 0x0c, 0x0e, 0x10, 0x11, 0x23, 0x24)) {
      assertThat(features.getInt(id * 4)).as("feature %02xh", id).isEqualTo(0x0020_0001);
    }
  }

  private void start(List<PowerState> states, int defaultState) throws IOException {
    DriveProfile profile = TestProfiles.of(states, defaultState, EnumSet.allOf(Capability.class));
    served = new ServedDrive(profile, folder.resolve("drive"));
    bus = new SocketBus(folder.resolve("drive"), served);
    host = new NvmeHost(bus).start();
  }

  private void limit(int powerWord) {
    host.admin.run(Request.setFeature(0x23, 0).dword(13, powerWord)).ok();
    assertThat(host.getFeature(0x23)).isEqualTo(powerWord);
  }

  /** Identify must differ from the unlimited one only in NPSS and the shifted descriptors. */
  private void assertStates(byte[] unlimited, int last, int defaultState, int current) {
    byte[] expected = unlimited.clone();
    expected[263] = (byte) last;
    Arrays.fill(expected, 2048, 3072, (byte) 0);
    System.arraycopy(unlimited, 2048 + 32 * (6 - last), expected, 2048, 32 * (last + 1));
    ByteBuffer identify = host.identifyController();
    assertThat(identify).isEqualTo(ByteBuffer.wrap(expected));
    assertThat(identify.getShort(2048 + 32 * current)).isEqualTo((short) 1500);
    assertThat(host.getFeature(0x02)).isEqualTo(current);
    assertThat(host.getFeature(1 << 8 | 0x02)).isEqualTo(defaultState);
  }

  /** States that always draw their maximum and take no time to enter or leave. */
  private static List<PowerState> steadyStates(List<Integer> deciwatts) {
    return deciwatts.stream()
        .map(
            power ->
                new PowerState(
                    new ScaledPower(power * 10, ScaledPower.Scale.CENTIWATT),
                    true,
                    0,
                    0,
                    new PowerState.Ranks(0, 0, 0, 0),
                    ScaledPower.NOT_REPORTED,
                    ScaledPower.NOT_REPORTED,
                    0,
                    new PowerState.Draw(power * 100_000L, power * 100_000L),
                    PowerState.Performance.UNLIMITED))
        .toList();
  }
}

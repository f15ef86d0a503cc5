package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.profile.Capability;
import drowse.nvme.profile.PowerState;
import drowse.nvme.testing.TestProfiles;
import java.nio.ByteBuffer;
import java.util.EnumSet;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The fewest and the most power states that a drive can have. */
class StateCountTest extends DriveFixture {
  @Test
  void oneStateIsEnough() {
    useStates(TestProfiles.STATES.subList(0, 1));
    assertThat(host.identifyController().get(263)).isZero();
    assertThat(microsTaken(() -> set(0x02, 0))).isZero();
    assertThat(host.setFeature(0x02, 1).status()).isEqualTo(INVALID_FIELD);
    assertThat(limit(0x2_0000 | 599).status()).isEqualTo(0x13e);
    readOneBlock();
  }

  @Test
  void eachOfThirtyTwoStatesReachesEveryOtherInTheTimeThatIdentifyGives() {
    useThirtyTwoStates();
    ByteBuffer identify = host.identifyController();
    assertThat(identify.get(263)).isEqualTo((byte) 31);
    for (int from = 0; from < 32; from++) {
      for (int to = 0; to < 32; to++) {
        int target = to;
        set(0x02, from);
        int advertised =
            identify.getInt(2048 + 32 * from + 8) + identify.getInt(2048 + 32 * to + 4);
        assertThat(microsTaken(() -> set(0x02, target))).isEqualTo(from == to ? 0 : advertised);
        assertThat(host.getFeature(0x02)).isEqualTo(to);
      }
    }
  }

  @Test
  void apstChainsThroughAllThirtyTwo() {
    useThirtyTwoStates();
    host.setApst(IntStream.range(1, 32).map(next -> 1 << 8 | next << 3).toArray()).ok();
    passSeconds(2);
    assertThat(host.getFeature(0x02)).isEqualTo(31);
    assertThat(status().accounts().subList(0, 32)).allMatch(account -> account.entries() == 1);
  }

  private void useThirtyTwoStates() {
    useStates(
        IntStream.range(0, 32)
            .mapToObj(
                n ->
                    n == 0
                        ? TestProfiles.STATES.getFirst()
                        : TestProfiles.sleeping(50_000 - n * 1000L, n, 1000L * n))
            .toList());
  }

  private void useStates(List<PowerState> states) {
    use(TestProfiles.of(states, 0, EnumSet.allOf(Capability.class)));
  }
}

package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.profile.PowerState;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import drowse.pcie.DeviceState;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.RandomDistribution;

/** What holds after every step of any sequence of commands, I/O, resets and idle time. */
class PowerPropertiesTest {
  private static final int LENGTH = 40;

  enum Act {
    IDLE,
    NAP,
    READ,
    WRITE_BURST,
    SET_STATE,
    SET_STATE_UNAWAITED,
    APST,
    PERMISSIVE,
    LIMIT,
    THROTTLE,
    MEASURE,
    MEASURE_ONE_MINUTE,
    STOP_MEASURING,
    RESET,
    FLR,
    D3HOT,
    SHUTDOWN,
    POWER_CYCLE,
    NEW_SERVER,
    EXTRA_DRAW
  }

  record Step(Act act, int amount) {}

  @Provide
  Arbitrary<List<Step>> lives() {
    return steps(EnumSet.allOf(Act.class));
  }

  @Provide
  Arbitrary<List<Step>> healthyLives() {
    return steps(EnumSet.complementOf(EnumSet.of(Act.EXTRA_DRAW)));
  }

  @Property(tries = 30, seed = "1")
  void binsPlusOverflowEqualTheCountAndTheAverageIsAtMostTheMaximum(
      @ForAll("lives") List<Step> steps) {
    try (Life life = new Life()) {
      for (Step step : steps) {
        life.take(step);
        ByteBuffer log = life.host.log(0x25, 1024);
        int binned = IntStream.range(0, log.getShort(12)).map(i -> log.getInt(64 + 8 * i)).sum();
        assertThat(binned + log.getInt(32)).isEqualTo(log.getInt(8));
        assertThat(microwatts(log.getInt(40))).isLessThanOrEqualTo(microwatts(log.getInt(44)));
        assertAverageFitsTheHistogram(log);
      }
    }
  }

  @Property(tries = 30, seed = "2")
  void noIntervalExceedsWhatTheStatesAllow(@ForAll("healthyLives") List<Step> steps) {
    try (Life life = new Life()) {
      for (Step step : steps) {
        life.take(step);
        assertThat(microwatts(life.host.log(0x25, 64).getInt(44))).isLessThanOrEqualTo(6_000_000);
        life.assertSecondsWithinTheirStates();
        life.assertAccountsWithinTheirStates();
      }
    }
  }

  @Property(tries = 30, seed = "3")
  void perStateTimeAndEnergyAddUpToTheTotals(@ForAll("lives") List<Step> steps) {
    try (Life life = new Life()) {
      for (Step step : steps) {
        life.take(step);
        DriveStatus status = life.status();
        assertThat(status.accounts().stream().mapToLong(DriveStatus.Account::nanos).sum())
            .isEqualTo(life.bus.now());
        assertThat(status.accounts().stream().mapToLong(DriveStatus.Account::microjoules).sum())
            .isEqualTo(status.microjoules());
        assertThat(status.accounts().getLast().microjoules()).as("without power").isZero();
      }
    }
  }

  @Property(tries = 30, seed = "4")
  void removingAPowerLimitRestoresTheTables(@ForAll("lives") List<Step> steps) {
    try (Life life = new Life()) {
      ByteBuffer unlimited = life.host.identifyController();
      steps.forEach(life::take);
      life.limit(0).ok();
      assertThat(life.host.identifyController()).isEqualTo(unlimited);

      ByteBuffer apst = life.apstTable();
      for (Step step : steps) {
        life.limit(0x2_0000 | 200 + step.amount % 500).ok();
      }
      life.limit(0).ok();
      assertThat(life.apstTable()).isEqualTo(apst);
    }
  }

  @Property(tries = 30, seed = "5")
  void aNewDriveFromRetainedStateAnswersAsAfterAPowerCycle(@ForAll("lives") List<Step> steps) {
    try (Life cycled = new Life();
        Life restored = new Life()) {
      steps.forEach(cycled::take);
      cycled.bus.drive.clearFaults();
      RetainedState kept = new RetainedState(cycled.bus.drive.retain().values());
      restored.use(
          new DirectBus(TestProfiles.full(), DoorbellMode.TRAPPED, kept, DirectBus.memoryDisk()));
      cycled.powerCycle();

      assertThat(restored.host.log(0x25, 1024)).isEqualTo(cycled.host.log(0x25, 1024));
      assertThat(restored.smart().slice(32, 168)).isEqualTo(cycled.smart().slice(32, 168));
      assertThat(restored.apstTable()).isEqualTo(cycled.apstTable());
      for (int feature : List.of(0x02, 0x04, 0x10, 0x11, 0x23, 0x24, 0x25)) {
        assertThat(restored.host.getFeature(feature | DriveFixture.SAVED))
            .isEqualTo(cycled.host.getFeature(feature | DriveFixture.SAVED));
      }
      for (int feature : List.of(0x10, 0x11, 0x23, 0x25)) {
        assertThat(restored.host.getFeature(feature)).isEqualTo(cycled.host.getFeature(feature));
      }
    }
  }

  private static Arbitrary<List<Step>> steps(Set<Act> acts) {
    Arbitrary<Integer> amounts =
        Arbitraries.integers().between(0, 9999).withDistribution(RandomDistribution.uniform());
    return Combinators.combine(Arbitraries.of(acts), amounts)
        .as(Step::new)
        .list()
        .ofMaxSize(LENGTH)
        .withSizeDistribution(RandomDistribution.uniform());
  }

  /** The drive caps the average at the maximum, so that alone would hide a wrong sum. */
  private static void assertAverageFitsTheHistogram(ByteBuffer log) {
    long count = log.getInt(8);
    long rounding = 5_000 * count;
    long least = log.getInt(32) * 250_000L * log.getShort(28);
    long most = log.getInt(32) * microwatts(log.getInt(44));
    for (int bin = 0; bin < log.getShort(12); bin++) {
      least += log.getInt(64 + 8 * bin) * 250_000L * bin;
      most += log.getInt(64 + 8 * bin) * 250_000L * (bin + 1);
    }
    assertThat(microwatts(log.getInt(40)) * count).isBetween(least - rounding, most + 2 * rounding);
  }

  private static long microwatts(int powerWord) {
    return (powerWord & 0xffff) * (powerWord >> 16 == 1 ? 100L : 10_000L);
  }

  /** One drive, measuring from the start, and ready for a command after each step. */
  private static final class Life extends DriveFixture implements AutoCloseable {
    private boolean everPermissive;

    Life() {
      startFullDrive();
      set(0x25, 1);
    }

    void take(Step step) {
      int amount = step.amount;
      int save = amount % 3 == 0 ? SAVE : 0;
      int states = TestProfiles.STATES.size() - status().hiddenStates();
      switch (step.act) {
        case IDLE -> passMillis(amount * 7L);
        case NAP -> passMicros(amount * 30L);
        case READ -> readOneBlock();
        case WRITE_BURST -> writeBurst(amount % 15 + 1);
        case SET_STATE -> set(0x02 | save, amount % states);
        case SET_STATE_UNAWAITED -> host.admin.submit(Request.setFeature(0x02, amount % states));
        case APST -> setApstChain(states, amount, save);
        case PERMISSIVE -> {
          set(0x11 | save, amount % 2);
          everPermissive |= amount % 2 == 1;
        }
        case LIMIT -> {
          int word = amount % 4 == 0 ? 0 : 0x2_0000 | 200 + amount % 500;
          host.admin.run(Request.setFeature(0x23 | save, 0).dword(13, word)).ok();
        }
        case THROTTLE -> set(0x10, (295 + amount % 10) << 16 | 306);
        case MEASURE -> set(0x25, 1);
        case MEASURE_ONE_MINUTE -> set(0x25, 1 << 16 | 1);
        case STOP_MEASURING -> set(0x25, 0);
        case RESET -> restart();
        case FLR -> interrupt(this::functionLevelReset, 100);
        case D3HOT -> {
          setDeviceState(3);
          passMillis(amount);
          setDeviceState(0);
          passMillis(10);
        }
        case SHUTDOWN -> interrupt(host::shutDown, amount);
        case POWER_CYCLE -> {
          bus.drive.powerOff("test");
          passMillis(amount);
          bus.drive.powerOn("test");
          restart();
        }
        case NEW_SERVER -> restartServer();
        case EXTRA_DRAW -> fault("do=extra-draw:%dmW,until=%dms".formatted(amount * 2, amount));
      }
      passMicros(0);
    }

    ByteBuffer apstTable() {
      return host.fetch(host.admin, Request.getFeature(0x0c), 256);
    }

    /** No second's mean is above the maximum of the hungriest state that it touched. */
    void assertSecondsWithinTheirStates() {
      long[] until = new long[TestProfiles.STATES.size()];
      Arrays.fill(until, Long.MIN_VALUE);
      until[0] = Long.MAX_VALUE;
      long d3hotUntil = Long.MIN_VALUE;
      for (DirectBus.Stamped stamped : bus.events) {
        long secondAgo = stamped.nanos() - 1_000_000_000;
        if (stamped.event() instanceof DriveEvent.StateChange change) {
          until[change.from()] = stamped.nanos() + change.latencyNanos();
          until[change.to()] = Long.MAX_VALUE;
        } else if (stamped.event() instanceof DriveEvent.DeviceStateChange change) {
          d3hotUntil = change.to() == DeviceState.D3_HOT ? Long.MAX_VALUE : stamped.nanos();
        } else if (stamped.event() instanceof DriveEvent.Sample sample) {
          int hungriest =
              IntStream.range(0, until.length)
                  .filter(s -> until[s] > secondAgo)
                  .min()
                  .orElseThrow();
          long allowed = TestProfiles.STATES.get(hungriest).maxPower().microwatts();
          // Permissive mode lets a sleeping drive draw what an operational state may.
          allowed = everPermissive && hungriest >= 3 ? 6_000_000 : allowed;
          allowed = d3hotUntil > secondAgo ? Math.max(allowed, 30_000) : allowed;
          assertThat(sample.microwatts()).isBetween(0L, allowed);
        }
      }
    }

    /** Each state's energy lies between its idle and its maximum power for its time. */
    void assertAccountsWithinTheirStates() {
      for (int number = 0; number < TestProfiles.STATES.size(); number++) {
        PowerState state = TestProfiles.STATES.get(number);
        DriveStatus.Account account = status().accounts().get(number);
        long most =
            everPermissive && !state.operational() ? 6_000_000 : state.maxPower().microwatts();
        assertThat(account.microjoules())
            .as(account.name())
            .isBetween(
                state.idlePower().microwatts() * account.nanos() / 1_000_000_000,
                most * account.nanos() / 1_000_000_000);
      }
    }

    private void interrupt(Runnable interruption, int millis) {
      interruption.run();
      passMillis(millis);
      restart();
    }

    private void writeBurst(int commands) {
      Request write = Request.blocks(WRITE, 0, 16).pointers(NvmeHost.DATA, NvmeHost.DATA);
      int[] ids = IntStream.range(0, commands).map(_ -> io.submit(write)).toArray();
      Arrays.stream(ids).forEach(id -> io.await(id).ok());
    }

    private void setApstChain(int states, int millis, int save) {
      ByteBuffer table = ByteBuffer.allocate(256).order(ByteOrder.LITTLE_ENDIAN);
      for (int from = 0; from < states - 1; from++) {
        table.putLong(millis << 8 | Math.max(from + 1, states - 2) << 3);
      }
      host.admin.run(host.withData(Request.setFeature(0x0c | save, 1), table.array())).ok();
    }

    @Override
    public void close() {
      closeDrive();
    }
  }
}

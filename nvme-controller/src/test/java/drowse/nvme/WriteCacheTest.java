package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.io.CacheLoss;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.storage.SparseMemory;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a loss of power takes, and what it must leave. */
class WriteCacheTest extends DriveFixture {
  private static final int FUA = 1 << 30;
  private static final int BLOCKS = 24;

  @Property(tries = 60, seed = "1")
  void aBlockIsItsDurableValueOrALaterOne(@ForAll long seed, @ForAll CacheLoss.Kind kind) {
    use(new DirectBus(TestProfiles.full(), new CacheLoss(kind, seed)));
    try {
      new Promise(new Random(seed), kind).live(150);
    } finally {
      bus.close();
      bus = null;
    }
  }

  @Test
  void aRandomLossReordersAndTearsAndRepeatsWithItsSeed() {
    List<List<Integer>> outcomes = new ArrayList<>();
    for (String loss : List.of("random:5", "random:5", "random:6")) {
      use(new DirectBus(TestProfiles.full(), CacheLoss.parse(loss)));
      for (int pair = 0; pair < 60; pair++) {
        write(2 * pair, 2, 1, 0);
      }
      powerCycle();
      outcomes.add(
          IntStream.range(0, 60).mapToObj(pair -> read(2 * pair) + read(2 * pair + 1)).toList());
    }
    assertThat(outcomes.getFirst())
        .containsSubsequence(0, 2, 0)
        .contains(1)
        .isEqualTo(outcomes.get(1))
        .isNotEqualTo(outcomes.get(2));
  }

  @Test
  void aFlushCoversNeitherAWriteStillUnderWayNorAnotherNamespace() {
    use(new DirectBus(TestProfiles.full(), CacheLoss.parse("all")));
    int write = io.place(host.withData(Request.blocks(WRITE, 0, 1), filled(1, 1)));
    io.run(new Request(FLUSH).namespace(1)).ok();
    io.await(write).ok();
    io.run(new Request(FLUSH).namespace(2)).ok();
    assertThat(status().flushes()).isEqualTo(2);
    assertThat(status().dirtyBytes()).isEqualTo(512);
    powerCycle();
    assertThat(read(0)).isZero();
    assertThat(bus.eventsOf(DriveEvent.CacheLoss.class))
        .containsExactly(new DriveEvent.CacheLoss(512));
  }

  @ParameterizedTest
  @ValueSource(strings = {"none", "all"})
  void aFullCacheWritesItsOldestBack(String loss) {
    use(
        new DirectBus(
            withStorage(TestProfiles.full(), new StorageTraits(1, 512, 1 << 20, 0, 0)),
            CacheLoss.parse(loss)));
    for (int mebibyte = 0; mebibyte < 34; mebibyte++) {
      write(mebibyte * 2048, 2048, 1, 0);
    }
    assertThat(status().dirtyBytes()).isEqualTo(32 << 20);
    powerCycle();
    assertThat(read(2 * 2048 - 1)).isOne();
    assertThat(read(2 * 2048)).isEqualTo(loss.equals("all") ? 0 : 1);
  }

  @Test
  void aShutdownSavesNothingUntilItIsComplete() {
    use(new DirectBus(TestProfiles.full(), CacheLoss.parse("all")));
    write(0, 1, 1, 0);
    bus.writeRegister(NvmeHost.CC, NvmeHost.ENABLED | 1 << 14);
    passMillis(49);
    powerCycle();
    assertThat(read(0)).isZero();
  }

  @Test
  void aDiskInMemoryRefusesWritesPastItsCapUntilSpaceIsFreed() throws IOException {
    use(
        new DirectBus(
            TestProfiles.full(), DoorbellMode.TRAPPED, null, new SparseMemory(1L << 40, 2 << 20)));
    write(0, 2048, 1, 0);
    write(0, 2048, 2, 0);
    Request more = Request.blocks(WRITE, 1 << 20, 2048);
    assertThat(io.run(host.withData(more, filled(2048, 1))).status()).isEqualTo(0x280);
    assertThat(bus.eventsOf(DriveEvent.StorageFailure.class).getFirst().message())
        .contains("at most 2 MiB", "--image");
    io.run(Request.blocks(0x08, 0, 2048)).ok();
    write(1 << 20, 2048, 1, 0);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "some", "all:1", "random:", "random:-1", "random:1e3"})
  void aBadSettingIsRefused(String text) {
    assertThatThrownBy(() -> CacheLoss.parse(text))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("'" + text + "'");
  }

  /** For each block, its durable value and then every later one. */
  private final class Promise {
    private final List<List<Integer>> values =
        Stream.generate(() -> (List<Integer>) new ArrayList<>(List.of(0))).limit(BLOCKS).toList();
    private final Random random;
    private final CacheLoss.Kind kind;
    private boolean cached = true;

    Promise(Random random, CacheLoss.Kind kind) {
      this.random = random;
      this.kind = kind;
    }

    void live(int steps) {
      for (int step = 1; step <= steps; step++) {
        switch (random.nextInt(20)) {
          case 0 -> {
            io.run(new Request(FLUSH).namespace(random.nextBoolean() ? 1 : -1)).ok();
            values.forEach(this::settle);
          }
          case 1 -> {
            if (random.nextBoolean()) {
              functionLevelReset();
            }
            start();
          }
          case 2 -> {
            host.shutDown();
            values.forEach(this::settle);
            start();
          }
          case 3 -> {
            cached = !cached;
            set(0x06, cached ? 1 : 0);
            values.stream().filter(_ -> !cached).forEach(this::settle);
          }
          case 4, 5 -> losePower();
          default -> change(random.nextInt(5) == 0 ? 0 : step);
        }
        int block = random.nextInt(BLOCKS);
        assertThat(read(block)).isEqualTo(values.get(block).getLast());
      }
    }

    private void change(int value) {
      int first = random.nextInt(BLOCKS);
      int count = 1 + random.nextInt(Math.min(6, BLOCKS - first));
      int flags = random.nextInt(4) == 0 ? FUA : 0;
      if (value == 0) {
        io.run(Request.blocks(0x08, first, count).flags(12, flags)).ok();
      } else {
        write(first, count, value, flags);
      }
      for (List<Integer> block : values.subList(first, first + count)) {
        block.add(value);
        if (flags == FUA || !cached) {
          settle(block);
        }
      }
    }

    private void losePower() {
      bus.drive.powerFail("test");
      bus.drive.powerOn("test");
      start();
      assertThat(status().dirtyBytes()).isZero();
      for (int block = 0; block < BLOCKS; block++) {
        List<Integer> known = values.get(block);
        int found = read(block);
        assertThat(found)
            .isIn(
                switch (kind) {
                  case NONE -> List.of(known.getLast());
                  case ALL -> List.of(known.getFirst());
                  case RANDOM -> known;
                });
        known.add(found);
        settle(known);
      }
    }

    private void start() {
      restart();
      cached = true;
    }

    private void settle(List<Integer> block) {
      block.subList(0, block.size() - 1).clear();
    }
  }

  private void write(int first, int count, int value, int flags) {
    io.run(
            host.withData(
                Request.blocks(WRITE, first, count).flags(12, flags), filled(count, value)))
        .ok();
  }

  /** The value that fills a block, which is never torn. */
  private int read(int block) {
    byte[] data = host.fetch(io, Request.blocks(READ, block, 1), 512).array();
    assertThat(data).containsOnly(data[0]);
    return data[0] & 0xff;
  }

  private static byte[] filled(int blocks, int value) {
    byte[] data = new byte[blocks * 512];
    Arrays.fill(data, (byte) value);
    return data;
  }
}

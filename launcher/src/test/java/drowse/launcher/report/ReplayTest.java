package drowse.launcher.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import drowse.launcher.events.EventType;
import drowse.launcher.replay.Point;
import drowse.launcher.replay.Replay;
import drowse.launcher.replay.Totals;
import drowse.launcher.replay.TraceHeader;
import drowse.launcher.trace.TraceReader;
import drowse.launcher.trace.TraceWriter;
import drowse.nvme.DriveStatus;
import drowse.nvme.DriveStatus.Account;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.QueuePair;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReplayTest {
  @TempDir Path folder;

  @Test
  void readsVersion1() throws IOException {
    Totals totals = play(Story.version1(folder));

    assertThat(totals.complete()).isTrue();
    assertThat(totals.accounts()).contains(new Account("off", 2_000_000_000, 2, 0));
    assertThat(totals.ruleBreaks()).isEqualTo(Map.of("power-loss-without-shutdown", 1L));
    assertThat(totals.faultFirings()).isEqualTo(Map.of("do=temperature:84C,until=2s", 1L));
    assertThat(totals.measured().histogram().bins().getFirst()).isPositive();
  }

  @Test
  void todaysTraceHasEveryTypeAndKeyOfVersion1() throws IOException {
    Path today = folder.resolve("today");
    Story.write(today);
    Set<String> promised = keysByType(Story.version1(folder));

    assertThat(keysByType(today)).containsAll(promised);
    assertThat(EnumSet.range(EventType.STATE, EventType.RESUME))
        .allMatch(type -> promised.contains(type.word() + ".time_ns"));
  }

  @Test
  void aTraceCutAnywhereIsReadUpToItsLastWholeLine() throws IOException {
    byte[] whole = Files.readAllBytes(Story.version1(folder));
    String text = new String(whole, StandardCharsets.ISO_8859_1);
    long last = 0;
    for (int length = text.indexOf('\n'); length < whole.length - 2; length += 23) {
      Totals totals = play(Files.write(folder.resolve("cut"), Arrays.copyOf(whole, length)));

      assertThat(totals.complete()).isFalse();
      assertThat(totals.nanos()).isGreaterThanOrEqualTo(last);
      assertThat(totals.accounts().stream().mapToLong(Account::microjoules).sum())
          .isEqualTo(totals.microjoules());
      last = totals.nanos();
    }
    assertThat(last).isGreaterThan(13_000_000_000L);
  }

  @Test
  void withoutItsClosingLineTheStoryHasTheDrivesAccounts() throws IOException {
    Path trace = folder.resolve("trace");
    assertRebuilds(Story.write(trace), trace);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6, 7, 8})
  void soDoesARandomRun(int seed) throws IOException {
    Random random = new Random(seed);
    Path file = folder.resolve("trace");
    TraceWriter trace = new TraceWriter(file, List.of(TestProfiles.full()), System.err::println);
    trace.start();
    try (DirectBus bus = new DirectBus(TestProfiles.full(), trace.sinkOf(0))) {
      NvmeHost host = new NvmeHost(bus).start();
      QueuePair io = host.createQueues(1, 8);
      for (int step = 0; step < 200; step++) {
        switch (random.nextInt(12)) {
          case 0, 1 -> host.setApst(10 << 8 | 3 << 3, 0, 0, 20 << 8 | 4 << 3).ok();
          case 2, 3, 4 -> host.setFeature(0x02, random.nextInt(5)).ok();
          case 5, 6 -> host.fetch(io, Request.blocks(0x02, 0, 8), 4096);
          case 7 -> io = host.start().createQueues(1, 8);
          case 8 -> {
            bus.writeConfig(host.capability(0x01) + 4, 2, 3);
            bus.pass(Duration.ofMillis(random.nextInt(20)));
            bus.drive.powerOff("test");
            bus.drive.powerOn("test");
            io = host.start().createQueues(1, 8);
          }
          default -> bus.pass(Duration.ofMillis(random.nextInt(60)));
        }
      }
      bus.drive.powerOff("stop");
      DriveStatus status = bus.drive.status();
      trace.finish(List.of(status));
      assertRebuilds(status, file);
    }
  }

  @Test
  void secondsThatHadNoSampleStillCount() throws IOException {
    Path file = folder.resolve("trace");
    TraceWriter trace = new TraceWriter(file, List.of(TestProfiles.full()), System.err::println);
    trace.start();
    try (DirectBus bus = new DirectBus(TestProfiles.full(), trace.sinkOf(0))) {
      bus.drive.advance(Duration.ofDays(1));
      trace.finish(List.of(bus.drive.status()));
    }
    assertThat(Files.readAllLines(file)).hasSizeLessThan(200);
    assertThat(play(file).seconds().bins()).containsExactly(0L, 0L, 0L, 0L, 86_400L);
  }

  @Test
  void aLongTrackIsBoundedAndKeepsItsExtremes() {
    Series series = new Series(100);
    for (int i = 0; i < 100_000; i++) {
      series.add(Point.of(i * 1000L, i == 54_321 ? 99 : i % 3));
    }
    assertThat(series.clusters()).hasSizeLessThanOrEqualTo(100).anyMatch(c -> c.max() == 99);
    assertThat(series.clusters().stream().mapToLong(Series.Cluster::count).sum())
        .isEqualTo(100_000);
  }

  private static void assertRebuilds(DriveStatus status, Path trace) throws IOException {
    List<String> lines = Files.readAllLines(trace);
    List<Account> rebuilt = play(Files.write(trace, lines.subList(0, lines.size() - 1))).accounts();

    assertThat(rebuilt)
        .zipSatisfy(
            status.accounts(),
            (ours, drives) -> {
              assertThat(ours)
                  .usingRecursiveComparison()
                  .ignoringFields("microjoules")
                  .isEqualTo(drives);
              assertThat(ours.microjoules())
                  .isCloseTo(drives.microjoules(), within(status.microjoules() / 1000));
            });
  }

  private static Totals play(Path trace) {
    try (TraceReader reader = TraceReader.open(trace)) {
      return Replay.play(TraceHeader.of(reader.header()), reader, (_, _) -> {});
    }
  }

  private static Set<String> keysByType(Path trace) throws IOException {
    Set<String> keys = new TreeSet<>();
    for (String line : Files.readAllLines(trace)) {
      JsonObject json = JsonParser.parseString(line).getAsJsonObject();
      String type = json.has("type") ? json.get("type").getAsString() : "header";
      json.keySet().forEach(key -> keys.add(type + "." + key));
    }
    return keys;
  }
}

package drowse.launcher.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.gson.JsonParser;
import drowse.launcher.board.Board;
import drowse.launcher.cli.Main;
import drowse.launcher.control.ControlClient;
import drowse.launcher.wire.SocketBus;
import drowse.nvme.testing.Request;
import drowse.vfio.client.VfioUserClient;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ServeTest {
  private static final int WRITE_FAULT = 0x280;
  private static final int FORCE_UNIT_ACCESS = 1 << 30;
  private static final int KILLS = 6;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"INT", "TERM"})
  void aSignalEndsItCleanlyWithASummary(String signal) throws Exception {
    String options =
        "--socket socket --control ctl --state state --trace trace --trace-io --pci-id 2646:2263"
            + " --fault apst-ignored --doorbells trapped";
    try (ServeProcess server = serve(options);
        LiveBus bus = new LiveBus(folder.resolve("socket"))) {
      assertThat(bus.readConfig(0, 4)).isEqualTo(0x2263_2646);
      assertThat(bus.client.mapAreas(VfioUserClient.BAR0)).isEmpty();
      bus.read(5);
      assertThat(ControlClient.send(folder.resolve("ctl"), List.of("get", "reads")).out())
          .isEqualTo("1\n");
      assertThat(Drives.mode(folder.resolve("socket"))).isEqualTo("rw-------");
      assertThat(Drives.mode(folder.resolve("ctl"))).isEqualTo("rw-------");

      assertThat(server.stop(signal)).isZero();
      assertThat(server.errors())
          .contains("\nPS0 ", "\ntotal ", "fault apst-ignored fired once")
          .contains("host rule power-loss-without-shutdown broken once");
    }
    assertThat(new Drives(folder).files()).containsExactlyInAnyOrder("state", "trace");
    assertThat(folder.resolve("trace")).content().contains("io read 5+1 ok", "\"type\":\"end\"");
  }

  @Test
  void aShellGivesQemuThePrintedPathUnchanged() throws Exception {
    String name = "a b,c='$(d)\"";
    try (ServeProcess server = new ServeProcess(folder, "--socket", name)) {
      String device =
          ServeProcess.run("sh", "-c", "printf '%s\\n' " + server.qemuArguments)
              .lines()
              .toList()
              .getLast();
      String path =
          JsonParser.parseString(device)
              .getAsJsonObject()
              .getAsJsonObject("socket")
              .get("path")
              .getAsString();

      assertThat(path).isEqualTo(folder.toRealPath().resolve(name).toString());
      VfioUserClient.connect(Path.of(path)).close();
    }
  }

  @Test
  void whatALiveServerHoldsIsRefusedToASecond() throws Exception {
    try (ServeProcess _ = serve("--socket socket --control ctl --image image --state state")) {
      assertThat(refusal("--socket ~/2 --image ~/image")).contains("image: it is in use");
      assertThat(refusal("--socket ~/2 --state ~/state")).contains("state: it is in use");
      assertThat(refusal("--socket ~/socket")).contains("another server is listening");
      assertThat(refusal("--socket ~/2 --control ~/ctl")).contains("another server is listening");

      assertThat(folder.resolve("2")).doesNotExist();
      new LiveBus(folder.resolve("socket")).close();
    }
  }

  @Test
  void aRefusalInThisProcessKeepsTheLockAgainstOthers() throws Exception {
    Drives drives = new Drives(folder);
    drives.image = folder.resolve("image");
    try (Board _ = drives.start()) {
      assertThat(drives.refusal(folder.resolve("2"))).contains("in use");
      try (ServeProcess other = serve("--socket 3 --image image")) {
        assertThat(other.qemuArguments).isNull();
        assertThat(other.exitCode()).isEqualTo(2);
        assertThat(other.errors()).contains("in use");
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --size big                 | --size: 'big' is not a size
          --pci-id 2646              | '2646' is not a PCI ID
          --fault deep-sleep-dropoff | deep-sleep-drop-off
          --fault on=enter:9,do=hang | last state is PS4
          --profile labtop           | laptop
          --doorbells rung           | --doorbells
          --trace-io                 | needs --trace
          --state ~/no/state         | no such file or directory
          --control ~/no/ctl         | its directory does not exist
          """)
  void aBadOptionIsNamedAndLeavesNothing(String option, String cause) throws IOException {
    assertThat(refusal("--socket ~/socket --image ~/image " + option)).contains(cause);
    assertThat(new Drives(folder).files()).isEmpty();
  }

  @Test
  void aPathThatCannotBeASocketIsRefused() throws IOException {
    Files.writeString(folder.resolve("notes"), "mine");

    assertThat(refusal("--socket ~/notes")).contains("not a socket");
    assertThat(refusal("--socket ~/socket --control ~/notes")).contains("not a socket");
    assertThat(refusal("--socket ~/" + "x".repeat(120))).contains("too long", "at most 106");
    assertThat(folder.resolve("notes")).hasContent("mine");
  }

  @Test
  void aFullDiskFailsWritesAndSavesWithAMessageUntilThereIsRoom() throws Exception {
    try (ServeProcess server = serve("--socket socket --image image --state state --trace trace");
        LiveBus bus = new LiveBus(folder.resolve("socket"))) {
      SocketBus.waitUntil("the first save", () -> Files.exists(folder.resolve("state")));
      server.limitFiles("100");
      for (int block = 1; block <= 20; block++) {
        assertThat(bus.io.run(bus.write(block, 1)).status()).isEqualTo(WRITE_FAULT);
      }
      bus.host.setFeature(0x02, 1).ok();
      for (String message :
          List.of("the image image failed", "cannot save the state", "the trace")) {
        SocketBus.waitUntil(message, () -> server.errors().contains(message));
      }
      assertThat(server.errors()).containsOnlyOnce("the image image failed");

      server.limitFiles("unlimited");
      bus.io.run(bus.write(1, 2)).ok();
      assertThat(bus.read(1)).isEqualTo(LiveBus.block(2));

      server.limitFiles("100");
      assertThat(server.stop("TERM")).isEqualTo(125);
    }
    Drives drives = new Drives(folder);
    drives.state = folder.resolve("state");
    try (Board drive = drives.start()) {
      assertThat(Drives.get(drive, "power-cycles")).isEqualTo("2");
    }
  }

  /** Each new server also replaces the sockets and takes the locks that the killed one left. */
  @Test
  void aKillLosesNoDurableWriteAndLeavesAStateThatOpens() throws Exception {
    Random random = new Random(1);
    Map<Integer, Integer> durable = new HashMap<>();
    for (int round = 0; round <= KILLS; round++) {
      try (ServeProcess server =
          serve("--socket socket --control ctl --image image --state state")) {
        assertThat(server.qemuArguments).as(server.errors()).isNotNull();
        try (LiveBus bus = new LiveBus(folder.resolve("socket"))) {
          durable.forEach(
              (block, fill) -> assertThat(bus.read(block)).isEqualTo(LiveBus.block(fill)));
          int first = durable.size();
          writeDurably(bus, durable);
          CompletableFuture.delayedExecutor(random.nextInt(300), TimeUnit.MILLISECONDS)
              .execute(server::kill);
          assertThatThrownBy(
                  () -> Stream.generate(() -> bus).forEach(b -> writeDurably(b, durable)))
              .isInstanceOf(UncheckedIOException.class);
          assertThat(durable.size()).isGreaterThan(first);
        }
      }
    }
  }

  private static void writeDurably(LiveBus bus, Map<Integer, Integer> durable) {
    int block = durable.size();
    int fill = block % 255 + 1;
    if (block % 2 == 0) {
      bus.io.run(bus.write(block, fill).flags(12, FORCE_UNIT_ACCESS)).ok();
    } else {
      bus.io.run(bus.write(block, fill)).ok();
      bus.io.run(new Request(0x00).namespace(1)).ok();
    }
    durable.put(block, fill);
    // Keeps the state file being rewritten.
    bus.host.setFeature(0x02, 0).ok();
  }

  private ServeProcess serve(String options) throws IOException {
    return new ServeProcess(folder, options.split(" ", -1));
  }

  /** Runs {@code serve} in this process, with ~ for the folder, and returns its stderr. */
  private String refusal(String options) {
    StringWriter err = new StringWriter();
    String[] words = ("serve " + options.replace("~", folder.toString())).split(" ", -1);
    assertThat(Main.commandLine().setErr(new PrintWriter(err, true)).execute(words)).isEqualTo(2);
    return err.toString();
  }
}

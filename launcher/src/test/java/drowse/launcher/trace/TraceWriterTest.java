package drowse.launcher.trace;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.TestProfiles;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class TraceWriterTest {
  private static final DriveEvent IO = new DriveEvent.IoCommand(1, 2, "read", 1, -1, 8, 4096, 0, 0);

  @AutoClose private final DirectBus bus = new DirectBus(TestProfiles.full());
  private final List<String> warnings = new CopyOnWriteArrayList<>();
  private Path file;
  private TraceWriter writer;

  @BeforeEach
  void create(@TempDir Path folder) {
    file = folder.resolve("trace");
    writer = new TraceWriter(file, List.of(TestProfiles.full()), warnings::add);
  }

  @Test
  void aLineReachesTheFileWhileTheDriveRuns() throws Exception {
    writer.start();
    writer.sinkOf(0).accept(5, 7, new DriveEvent.Mark("a \"b\"\n"));
    while (!Files.readString(file).contains("mark")) {
      Thread.sleep(5);
    }
    writer.finish(List.of(bus.drive.status()));

    assertThat(Files.readAllLines(file))
        .hasSize(3)
        .element(1)
        .isEqualTo(
            """
            {"time_ns":5,"energy_uj":7,"type":"mark","text":"mark a \\"b\\"?","name":"a \\"b\\"\\n"}""");
  }

  @Test
  void aSlowDiskCostsIoLinesFirstAndTheTraceSaysSo() {
    for (int i = 0; i < TraceWriter.IO_BACKLOG + 99; i++) {
      writer.sinkOf(0).accept(i, i, IO);
    }
    writer.sinkOf(0).accept(1 << 20, 1 << 20, new DriveEvent.Mark("kept"));
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    writer.start(out);
    writer.finish(List.of(bus.drive.status()));

    List<String> lines = out.toString(StandardCharsets.UTF_8).lines().toList();
    assertThat(lines.get(1)).contains("\"block\":18446744073709551615");
    assertThat(lines.get(lines.size() - 3)).contains("\"dropped\"", "\"io\":100,\"other\":0");
    assertThat(lines.get(lines.size() - 2)).contains("mark kept");
  }

  @Test
  void aFullDiskIsReportedOnce() throws IOException {
    writer.start(Files.newOutputStream(Path.of("/dev/full")));
    writer.sinkOf(0).accept(1, 1, IO);
    writer.finish(List.of(bus.drive.status()));

    assertThat(warnings).singleElement().asString().contains(file.toString(), "cut short");
    assertThat(writer.isCutShort()).isTrue();
  }
}

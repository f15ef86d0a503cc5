package drowse.launcher.workload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.launcher.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RecordingsTest {
  private static final String V3 = "fio version 3 iolog\n";
  private final List<String> commands = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();

  /** All three were recorded at once, in a guest. */
  @ParameterizedTest
  @CsvSource({
    "fio.iolog,18660,1540815,1752881",
    "ftrace.txt,0,1513516,1513516",
    "blkparse.txt,0,1514844,1518462"
  })
  void realToolsTellOfTheSameCommands(String file, long first, long last, long length)
      throws IOException {
    assertThat(read(sample(file).getBytes(StandardCharsets.UTF_8)) / 1000).isEqualTo(length);
    assertThat(commands)
        .map(each -> each.split(" ", 2)[1])
        .containsExactly(
            "R8192", "R8192", "R8192", "W8192", "R8192", "R8192", "W8192", "W0", "W8192");
    assertThat(commands.getFirst()).startsWith(first + " ");
    assertThat(commands.getLast()).startsWith(last + " ");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fio.iolog", "ftrace.txt", "blkparse.txt"})
  void howAFileWasSavedChangesNothing(String file) throws IOException {
    String text = sample(file);
    read(text.getBytes(StandardCharsets.UTF_8));
    List<String> plain = List.copyOf(commands);
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(zipped)) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
    for (byte[] saved :
        List.of(
            zipped.toByteArray(),
            text.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_16),
            text.replace('\n', '\r').replace(' ', '\t').getBytes(StandardCharsets.UTF_8),
            ("\n" + text.strip()).getBytes(StandardCharsets.UTF_8))) {
      read(saved);
      assertThat(commands).isEqualTo(plain);
    }
  }

  @Test
  void version2AddsUpItsWaitsAndOffsetsDoNotMatter() throws IOException {
    read(
        "fio version 2 iolog\nf add\nf wait 1500 0\nf read 99999999999999999999 512\nf wait 99 0\nf wait 500 0\nf trim 0 4096\n");
    assertThat(commands).containsExactly("1500 R512", "2000 W0");
  }

  @Test
  void perfAndOtherEventsAndLossesAreUnderstood() throws IOException {
    long length =
        read(
            """
        Web Content 12 [001] 100.5: sched:sched_switch: x
        Web Content 12 [001] 101.000001: block:block_rq_issue: 259,0 RA 4096 () 8 + 8 [Web Content]
        CPU:1 [LOST 3 EVENTS]
        k 1 [000] 101.0: 1 block:block_rq_issue: 259,0 DS 1048576 () 8 + 2048 [k]
        k 1 [000] 103.5: block:block_rq_issue: 0,0 N 4096 () 0 + 0 [k]
        """);
    assertThat(commands).containsExactly("500001 R4096", "500001 W0");
    assertThat(length).isEqualTo(3_000_000_000L);
    assertThat(warnings).singleElement().asString().contains("lost events");
  }

  @Test
  void aTraceCountsFromWhenEachCommandWasFetched() throws IOException {
    read(
        """
        {"format":"drowse-trace","version":1}
        {"time_ns":9000,"type":"io","name":"write","blocks":8}
        {"time_ns":50000,"type":"io","name":"read","blocks":1,"bytes":4096,"latency_ns":20000}
        """);
    assertThat(commands).containsExactly("9 W4096", "30 R4096");
    assertThat(warnings).as("it has no closing line").hasSize(1);
    assertThatThrownBy(() -> read("{\"format\":\"drowse-trace\",\"version\":1}\n{\"type\":\"IO\"}"))
        .hasMessageStartingWith("w:2: 'type' must be");
  }

  @Test
  void oneOfSeveralDisksMustBeChosen() throws IOException {
    String text = "8,0 0 1 0.0 1 D R 0 + 8 [a]\n259,0 0 2 1.0 1 D W 0 + 1 [a]\n";
    assertThatThrownBy(() -> read(text)).hasMessageContainingAll("--disk", "259,0 (1", "8,0 (1");
    assertThatThrownBy(() -> read(text.getBytes(StandardCharsets.UTF_8), "8,16"))
        .hasMessageContaining("no command for the disk 8,16");
    read(text.getBytes(StandardCharsets.UTF_8), "259:0");
    assertThat(commands).containsExactly("1000000 W512");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1 f read 0|w:2: the line ends before the length
      1 f raed 0 512|w:2: the action must be
      -1 f read 0 512|w:2: the time must be a whole number
      1 f read 0 5122 f read 0 512|w:2: the line has more than 5 words
      1 f read 0 9999999999|w:2: a command must move less than 2 GiB
      9000000 f add;1 f open|w:3: the time goes back by 9 s
      999999999999999999 f add|w:2: a workload may last at most 90 days
      fio version 3 iolog|w:2: a second log starts here
      1 f add|w holds no I/O
      """)
  void damageGetsItsLineAndCause(String lines, String message) {
    assertThatThrownBy(() -> read(V3 + lines.replace(';', '\n')))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(message);
  }

  @Test
  void aFileLongerThanTheBufferIsWholeAndAnEndlessLineIsRefused() throws IOException {
    read(V3 + "7 f write 0 4096\r\n".repeat(20_000));
    assertThat(commands).hasSize(20_000).containsOnly("7 W4096");
    assertThatThrownBy(() -> read(V3 + "7".repeat(100_000)))
        .hasMessageStartingWith("w:2: the line is over");
  }

  private long read(String text) throws IOException {
    return read(text.getBytes(StandardCharsets.UTF_8));
  }

  private long read(byte[] bytes, String... disks) throws IOException {
    commands.clear();
    return Recordings.read(
        "w",
        new ByteArrayInputStream(bytes),
        List.of(disks),
        (nanos, writing, size) -> commands.add(nanos / 1000 + (writing ? " W" : " R") + size),
        warnings::add);
  }

  private static String sample(String name) throws IOException {
    try (InputStream in = RecordingsTest.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }
}

package drowse.launcher.drive;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.board.Board;
import drowse.nvme.testing.Request;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ImageTest {
  private Drives drives;
  private Path image;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    drives = new Drives(folder);
    image = drives.image = folder.resolve("my disk,1.img");
  }

  @Test
  void isMadeForItsOwnerAndKeepsItsDataAndSize() throws IOException {
    drives.size = 1L << 30;
    try (Board _ = drives.start();
        LiveBus bus = new LiveBus(drives.socket)) {
      bus.io.run(bus.write(7, 0x5a)).ok();
    }
    assertThat(Drives.mode(image)).isEqualTo("rw-------");

    drives.size = null;
    try (Board _ = drives.start();
        LiveBus bus = new LiveBus(drives.socket)) {
      assertThat(bus.read(7)).isEqualTo(LiveBus.block(0x5a));
      assertThat(bus.host.fetch(bus.host.admin, Request.identify(0, 1), 4096).getLong())
          .isEqualTo((1 << 30) / 512);
    }
  }

  @ParameterizedTest
  @ValueSource(longs = {4096, 16384})
  void isNeverResized(long size) throws IOException {
    Files.writeString(image, "x".repeat(8192));
    drives.size = size;

    assertThat(drives.refusal()).contains(image.toString(), "8192 bytes", "never resizes");
    assertThat(image).hasContent("x".repeat(8192));
  }

  @Test
  void takesTheSizeThatItHasAndGivesAnEmptyFileOne() throws IOException {
    Files.createFile(image);
    drives.size = 8192L;
    drives.start().close();
    drives.start().close();

    assertThat(image).hasSize(8192);
  }

  @ParameterizedTest
  @CsvSource({"0,at least 4096", "4097,multiple of the block size", "35184372089344,limit is 32T"})
  void refusesAnImpossibleSize(long size, String cause) throws IOException {
    drives.size = size;

    assertThat(drives.refusal()).contains("--size", cause);
    assertThat(drives.files()).isEmpty();
  }

  @Test
  void refusesWhatIsNoRawImage() throws IOException {
    Files.writeString(image, "notes");
    assertThat(drives.refusal()).contains(image.toString(), "5 bytes");

    drives.image = drives.folder;
    assertThat(drives.refusal()).contains("not a regular file");

    drives.image = drives.folder.resolve("missing/disk");
    assertThat(drives.refusal()).contains("missing/disk", "no such file or directory");
  }

  @Test
  void anEmptyFileStaysEmptyIfTheStartFails() throws IOException {
    Files.createFile(image);
    assertThat(drives.refusal(drives.folder.resolve("missing/socket"))).contains("cannot listen");
    assertThat(image).isEmptyFile();
  }

  @Test
  void aTraceReplacesNeitherTheImageNorTheStateOfAnotherDrive() throws IOException {
    drives.state = drives.folder.resolve("state");
    drives.start().close();
    try (Board _ = drives.start()) {
      Drives other = new Drives(drives.folder);
      for (Path held : List.of(image, drives.state)) {
        other.trace = held;
        assertThat(other.refusal(drives.folder.resolve("other"))).contains("in use");
      }
    }
    assertThat(image).hasSize(256 << 20);
  }

  @Test
  void warnsOfAnImageInQemusFormat() throws IOException {
    Files.write(image, Arrays.copyOf(new byte[] {'Q', 'F', 'I', (byte) 0xfb}, 8192));
    drives.start().close();

    assertThat(drives.messages).singleElement().asString().contains("qcow2");
  }

  @Test
  void isNotTakenForATraceOrAStateUnderAnotherName() throws IOException {
    Files.write(image, new byte[8192]);
    drives.trace = Files.createLink(drives.folder.resolve("link"), image);
    assertThat(drives.refusal()).contains("--image and --trace");

    drives.state = drives.trace;
    drives.trace = null;
    assertThat(drives.refusal()).contains("--image and --state");
    assertThat(image).hasSize(8192);
  }

  @Test
  void aStartThatFailsLeavesNoNewFileAndSparesTheOldTrace() throws IOException {
    drives.state = drives.folder.resolve("state");
    drives.trace = Files.writeString(drives.folder.resolve("trace"), "earlier");
    Files.writeString(drives.socket, "mine");

    assertThat(drives.refusal()).contains("not a socket");
    assertThat(drives.files()).containsExactlyInAnyOrder("trace", "socket");
    assertThat(drives.trace).hasContent("earlier");

    Files.delete(drives.socket);
    drives.trace = drives.folder;
    assertThat(drives.refusal()).contains("cannot write the trace");
    assertThat(drives.files()).containsExactly("trace");
  }
}

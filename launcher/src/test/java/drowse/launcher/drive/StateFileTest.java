package drowse.launcher.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.launcher.board.Board;
import drowse.launcher.host.TextFiles;
import drowse.launcher.wire.SocketBus;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.testing.Request;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StateFileTest {
  private static final int SAVE = 1 << 31;

  private Drives drives;
  private Path state;

  @BeforeEach
  void setUp(@TempDir Path folder) {
    drives = new Drives(folder);
    state = drives.state = folder.resolve("drive.state");
  }

  @Test
  void aRestartIsAPowerCycle() throws IOException {
    try (Board drive = drives.start();
        LiveBus bus = new LiveBus(drives.socket)) {
      bus.host.admin.run(Request.setFeature(0x04, 340).flags(10, SAVE)).ok();
      bus.host.setFeature(0x25, 1).ok();
      bus.io.run(bus.write(0, 1)).ok();
      drive.control(List.of("advance", "1h"));
      bus.host.shutDown();
    }
    assertThat(drives.files()).containsExactly("drive.state");
    assertThat(Drives.mode(state)).isEqualTo("rw-------");
    assertRemembersItsLife();
  }

  /** Every later release must read this file. */
  @Test
  void readsVersion1() throws IOException {
    storeVersion1();
    assertRemembersItsLife();
  }

  @Test
  void survivesAnEditorsLineEndsAndSpacing() throws IOException {
    storeVersion1();
    Files.writeString(state, "\ufeff" + Files.readString(state).replace(",\"", ",\r\n  \""));
    assertRemembersItsLife();
  }

  @Test
  void endingWithoutAShutdownIsUnsafe() throws IOException {
    try (Board _ = drives.start()) {
      new LiveBus(drives.socket).close();
    }
    try (Board drive = drives.start()) {
      assertThat(Drives.get(drive, "unsafe-shutdowns")).isEqualTo("1");
    }
  }

  @Test
  void isSavedWhileTheDriveOnlyServesIo() throws IOException {
    try (Board _ = drives.start();
        LiveBus bus = new LiveBus(drives.socket)) {
      for (long writes = 1; writes <= 2; writes++) {
        long expected = writes;
        bus.io.run(bus.write(0, 1)).ok();
        SocketBus.waitUntil("a save", () -> Files.exists(state) && savedWrites() == expected);
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          power-cycles":\\[1 | power-cycles":[2 | checksum does not match
          "version":1        | "version":2      | newer format version 2
          "version":1        | "version":"1"    | 'version' is missing or malformed
          "values.*          | ''               | cut short
          .+                 | ''               | empty
          .+                 | my notes         | not a Drowse state file
          """)
  void aBadFileIsRefusedByNameAndLeftAlone(String part, String with, String cause)
      throws IOException {
    storeVersion1();
    Files.writeString(state, Files.readString(state).replaceFirst(part, with));

    assertRefusedUntouched(cause);
  }

  @Test
  void noChangeOfOneByteIsMisread() throws IOException {
    storeVersion1();
    byte[] good = Files.readAllBytes(state);
    for (int at = 0; at < good.length - 1; at++) {
      byte[] bad = good.clone();
      bad[at] ^= 1;
      assertThatThrownBy(() -> StateFormat.read(bad, Drives.LAPTOP), "byte %d", at)
          .isExactlyInstanceOf(IllegalArgumentException.class);
    }
  }

  @Test
  void anotherDrivesStateIsRefused() throws IOException {
    storeVersion1();
    drives.profile = ProfileLoader.load("datacenter", _ -> {});

    assertRefusedUntouched("belongs to another drive, 'Drowse laptop'");
  }

  @Test
  void valuesThatTheDriveCannotHoldAreRefused() throws IOException {
    storeVersion1();
    RetainedState values = StateFormat.read(Files.readAllBytes(state), Drives.LAPTOP);
    values.put("lifetime.power-cycles", -1);
    Files.write(state, StateFormat.write(Drives.LAPTOP, values));

    assertRefusedUntouched("'lifetime.power-cycles'");
  }

  @Test
  void isLockedUnderEveryNameAndALinkStaysALink() throws IOException {
    drives.state = Files.createSymbolicLink(drives.folder.resolve("link"), state.getFileName());
    try (Board _ = drives.start()) {
      drives.state = state;
      assertThat(drives.refusal(drives.folder.resolve("second"))).contains("in use");
    }
    assertThat(drives.folder.resolve("link")).isSymbolicLink();
    assertThat(state).isRegularFile();
  }

  private void assertRemembersItsLife() throws IOException {
    try (Board drive = drives.start();
        LiveBus bus = new LiveBus(drives.socket)) {
      drive.control(List.of("advance", "2s"));
      assertThat(bus.host.getFeature(0x04) & 0xffff).isEqualTo(340);
      assertThat(Drives.get(drive, "power-cycles")).isEqualTo("2");
      assertThat(Drives.get(drive, "unsafe-shutdowns")).isEqualTo("0");
      assertThat(Drives.get(drive, "writes")).isEqualTo("1");
      assertThat(Drives.get(drive, "measurement")).isEqualTo("running");
      assertThat(Drives.get(drive, "measurement-contiguous")).isEqualTo("no");
      assertThat(Long.parseLong(Drives.get(drive, "measurement-count"))).isBetween(3599L, 3900L);
    }
  }

  private void assertRefusedUntouched(String cause) throws IOException {
    byte[] before = Files.readAllBytes(state);
    assertThat(drives.refusal()).contains(state.toString(), cause);
    assertThat(state).hasBinaryContent(before);
    assertThat(drives.files()).containsExactly("drive.state");
  }

  private long savedWrites() {
    return StateFormat.read(TextFiles.readBytes(state), Drives.LAPTOP).count("lifetime.writes");
  }

  private void storeVersion1() throws IOException {
    try (InputStream in = StateFileTest.class.getResourceAsStream("version-1.state")) {
      Files.copy(in, state, StandardCopyOption.REPLACE_EXISTING);
    }
  }
}

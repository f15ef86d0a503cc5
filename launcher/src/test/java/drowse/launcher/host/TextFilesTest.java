package drowse.launcher.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import drowse.launcher.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFilesTest {
  private static final String TEXT = "exit = \"15 µs\"\nwarning = \"70 °C\"\n";

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void followsAByteOrderMark(String charset) {
    assertThat(decode("\ufeff" + TEXT, charset)).isEqualTo(TEXT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252"})
  void recognisesUnmarkedText(String charset) {
    assertThat(decode(TEXT, charset)).isEqualTo(TEXT);
  }

  @ParameterizedTest
  @ValueSource(strings = {"\r\n", "\r", "\r\r\n"})
  void endsEveryLineWithLineFeed(String lineEnd) {
    assertThat(decode(TEXT.replace("\n", lineEnd), "UTF-8")).isEqualTo(TEXT);
  }

  @Test
  void refusesBinaryData() {
    assertThatThrownBy(() -> TextFiles.decode(new byte[64], "disk.img"))
        .hasMessage("disk.img: this is not a text file");
  }

  @Test
  void readsUpToTheLimitAndNoFurther(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("big"), "x".repeat(TextFiles.MAX_BYTES));
    assertThat(TextFiles.read(file)).hasSize(TextFiles.MAX_BYTES);
    Files.writeString(file, "x", StandardOpenOption.APPEND);
    assertThatThrownBy(() -> TextFiles.read(file)).hasMessageContaining("over the limit of 1 MiB");
  }

  @Test
  void namesAMissingFile(@TempDir Path folder) {
    assertThatThrownBy(() -> TextFiles.read(folder.resolve("absent")))
        .isInstanceOf(BadInputException.class)
        .hasMessageEndingWith("absent: no such file or directory");
  }

  private static String decode(String text, String charset) {
    return TextFiles.decode(text.getBytes(Charset.forName(charset)), "file");
  }
}

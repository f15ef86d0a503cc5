package drowse.launcher.scenario;

import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Keeps the end of a stream, so that a guest which never stops printing cannot fill the host. */
final class Tail extends OutputStream {
  private static final int KEPT = 4 << 20;

  private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private boolean cut;

  @Override
  public void write(int value) {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public synchronized void write(byte[] buffer, int offset, int length) {
    bytes.write(buffer, offset, length);
    if (bytes.size() > 2 * KEPT) {
      byte[] all = bytes.toByteArray();
      bytes.reset();
      bytes.write(all, all.length - KEPT, KEPT);
      cut = true;
    }
  }

  void addLine(String line) {
    byte[] encoded = (line + "\n").getBytes(StandardCharsets.UTF_8);
    write(encoded, 0, encoded.length);
  }

  synchronized String text() {
    return (cut ? "[earlier output dropped]\n" : "") + bytes.toString(StandardCharsets.UTF_8);
  }

  List<String> lastLines(int count) {
    return Excerpt.last(text().lines().toList(), count);
  }

  /** The last line that is not blank, or nothing. */
  String lastLine() {
    return Excerpt.cut(
        text().lines().filter(line -> !line.isBlank()).reduce("", (_, last) -> last).strip());
  }
}

package drowse.launcher.vm;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/**
 * Copies one of the command's output streams up to the mark that init puts after it. Waiting for
 * the stream to close would wait for any process that the command left behind.
 */
final class MarkedOutput {
  /** Text rarely has the record separator, so output is rarely held back as a possible mark. */
  private static final String LEAD = "\036";

  /** After a mark, for the last one. Any other character says that more will follow. */
  private static final char LAST = '.';

  private MarkedOutput() {}

  /**
   * Returns at the last mark or the stream's end, with why the destination took no more if so.
   *
   * @param passed runs at each earlier mark, once all before it is written
   */
  static Optional<IOException> copy(
      InputStream from, OutputStream to, String endMark, Runnable passed) throws IOException {
    String mark = LEAD + endMark;
    byte[] buffer = new byte[1 << 16];
    String text = "";
    try {
      for (int count = from.read(buffer); count >= 0; count = from.read(buffer)) {
        text += new String(buffer, 0, count, StandardCharsets.ISO_8859_1);
        for (int at = text.indexOf(mark);
            at >= 0 && at + mark.length() < text.length();
            at = text.indexOf(mark)) {
          write(to, text.substring(0, at));
          if (text.charAt(at + mark.length()) == LAST) {
            return Optional.empty();
          }
          text = text.substring(at + mark.length() + 1);
          passed.run();
        }
        int lead = text.lastIndexOf(LEAD);
        int safe = lead >= 0 && mark.startsWith(text.substring(lead)) ? lead : text.length();
        write(to, text.substring(0, safe));
        text = text.substring(safe);
      }
      write(to, text);
      return Optional.empty();
    } catch (UncheckedIOException e) {
      return Optional.ofNullable(e.getCause());
    }
  }

  /** Unchecked, to be told apart from a failure to read. */
  private static void write(OutputStream to, String bytes) {
    try {
      to.write(bytes.getBytes(StandardCharsets.ISO_8859_1));
      to.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

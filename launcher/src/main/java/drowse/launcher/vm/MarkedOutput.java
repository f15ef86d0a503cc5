package drowse.launcher.vm;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;

/**
 * Copies one of the command's output streams up to the mark that init puts after it. Waiting for
 * the stream to close would wait for any process that the command left behind.
 */
final class MarkedOutput {
  /** Text rarely has the record separator, so output is rarely held back as a possible mark. */
  private static final String LEAD = "\036";

  private MarkedOutput() {}

  /** Returns at the mark or the stream's end; false if the destination would take no more. */
  static boolean copy(InputStream from, OutputStream to, String endMark) throws IOException {
    String mark = LEAD + endMark;
    byte[] buffer = new byte[1 << 16];
    String held = "";
    for (int count = from.read(buffer); count >= 0; count = from.read(buffer)) {
      String text = held + new String(buffer, 0, count, StandardCharsets.ISO_8859_1);
      int end = text.indexOf(mark);
      if (end >= 0) {
        return write(to, text.substring(0, end));
      }
      int lead = text.lastIndexOf(LEAD);
      int safe = lead >= 0 && mark.startsWith(text.substring(lead)) ? lead : text.length();
      held = text.substring(safe);
      if (!write(to, text.substring(0, safe))) {
        return false;
      }
    }
    return write(to, held);
  }

  private static boolean write(OutputStream to, String bytes) {
    try {
      to.write(bytes.getBytes(StandardCharsets.ISO_8859_1));
      to.flush();
      return true;
    } catch (IOException _) {
      return false;
    }
  }
}

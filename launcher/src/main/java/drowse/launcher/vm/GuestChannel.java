package drowse.launcher.vm;

import drowse.launcher.control.Reply;
import drowse.launcher.host.Waits;
import drowse.launcher.qemu.Line;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;

/**
 * Requests from the guest, in forms that a shell can write and read without starting a program.
 *
 * <p>A request is an id, a count and that many words, each ended by NUL. A reply is the line {@code
 * ID CODE =OUT =ERR end}, escaped for {@code printf %b}. A caller skips lines that are cut short or
 * have another id, so neither a killed caller nor a repeated reply upsets the next.
 */
final class GuestChannel {
  /** Those of the control socket, and one word more for the kind of request. */
  private static final int MOST_WORDS = 256;

  private static final int MOST_BYTES = 1 << 16;

  static final String LIMITS =
      "a request is at most " + MOST_WORDS + " words and " + MOST_BYTES + " bytes";

  private static final Pattern ID = Pattern.compile("\\d{1,9}\\.\\d{1,9}");

  private final Line line;
  private final AtomicInteger boot = new AtomicInteger();
  private volatile String lastReply = "";

  /** Takes a request's words, and whether they are all that was sent. */
  interface Handler {
    Reply answer(List<String> words, boolean whole) throws IOException;
  }

  GuestChannel(Line line) {
    this.line = line;
  }

  /** Reads to the end. Each request gets a thread, as it may outlast a caller who was killed. */
  void serve(Handler handler) throws IOException {
    InputStream in = new BufferedInputStream(line.input());
    while (true) {
      String id = word(in);
      String count = ID.matcher(id).matches() ? word(in) : "";
      if (count.matches("[1-9]\\d{0,8}")) {
        List<String> words = new ArrayList<>();
        boolean whole = readWords(in, Integer.parseInt(count), words);
        int asked = boot.get();
        Waits.detach(
            "guest-request",
            () -> {
              Reply reply = handler.answer(words, whole);
              if (asked == boot.get()) {
                send(encode(id, reply));
              }
            });
      }
    }
  }

  /** Drops the replies that are still owed: the next boot uses the same ids again. */
  void forgetCallers() {
    boot.incrementAndGet();
    lastReply = "";
  }

  /** The guest's driver drops unread input when it suspends, so the last reply goes again. */
  void repeatLastReply() throws IOException {
    String reply = lastReply;
    lastReply = "";
    if (!reply.isEmpty()) {
      line.send("\n" + reply);
    }
  }

  private void send(String reply) throws IOException {
    lastReply = reply;
    line.send(reply);
  }

  private static String encode(String id, Reply reply) {
    return id
        + " "
        + reply.exitCode()
        + " ="
        + escaped(reply.out())
        + " ="
        + escaped(reply.err())
        + " end\n";
  }

  private static String escaped(String text) {
    StringBuilder escaped = new StringBuilder();
    for (byte next : text.getBytes(StandardCharsets.UTF_8)) {
      if (next > ' ' && next < 0x7f && next != '\\') {
        escaped.append((char) next);
      } else {
        escaped.append("\\0").append(Integer.toOctalString(01000 | (next & 0xff)), 1, 4);
      }
    }
    return escaped.toString();
  }

  /** Keeps the words that fit the limits, and returns whether all did. */
  private static boolean readWords(InputStream in, int count, List<String> words)
      throws IOException {
    words.add(word(in));
    long bytes = 0;
    for (int i = 1; i < count; i++) {
      String word = word(in);
      if (i <= MOST_WORDS && bytes <= MOST_BYTES) {
        words.add(word);
      }
      bytes += word.getBytes(StandardCharsets.UTF_8).length;
    }
    return count - 1 <= MOST_WORDS && bytes <= MOST_BYTES;
  }

  private static String word(InputStream in) throws IOException {
    ByteArrayOutputStream word = new ByteArrayOutputStream();
    for (int next = in.read(); next != 0; next = in.read()) {
      if (next < 0) {
        throw new EOFException();
      }
      if (word.size() <= MOST_BYTES) {
        word.write(next);
      }
    }
    return word.toString(StandardCharsets.UTF_8);
  }
}

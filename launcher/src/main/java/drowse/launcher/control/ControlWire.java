package drowse.launcher.control;

import drowse.launcher.BadInputException;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * What crosses the control socket: one request and one reply, each a tag with the version, a number
 * (the count of words, or the exit code), and strings that are led by their length.
 */
final class ControlWire {
  static final int MAX_WORDS = 256;
  static final int MAX_REQUEST_BYTES = 1 << 16;
  private static final int MAX_REPLY_BYTES = 1 << 26;

  /** "DRC" and the version. */
  private static final int TAG = 0x44524301;

  private ControlWire() {}

  static void checkFits(List<String> words) {
    long bytes = words.stream().mapToLong(w -> w.getBytes(StandardCharsets.UTF_8).length).sum();
    if (words.size() > MAX_WORDS || bytes > MAX_REQUEST_BYTES) {
      throw new BadInputException(
          "a request is at most " + MAX_WORDS + " words and " + MAX_REQUEST_BYTES + " bytes");
    }
  }

  static void writeRequest(OutputStream out, List<String> words) throws IOException {
    write(out, words.size(), words);
  }

  static List<String> readRequest(InputStream stream) throws IOException {
    DataInputStream in = tagged(stream);
    List<String> words = new ArrayList<>();
    int room = MAX_REQUEST_BYTES;
    for (int left = readBounded(in, MAX_WORDS); left > 0; left--) {
      int length = readBounded(in, room);
      room -= length;
      words.add(readString(in, length));
    }
    return words;
  }

  static void writeReply(OutputStream out, Reply reply) throws IOException {
    write(out, reply.exitCode(), List.of(reply.out(), reply.err()));
  }

  static Reply readReply(InputStream stream) throws IOException {
    DataInputStream in = tagged(stream);
    int exitCode = in.readInt();
    String out = readString(in, readBounded(in, MAX_REPLY_BYTES));
    return new Reply(exitCode, out, readString(in, readBounded(in, MAX_REPLY_BYTES)));
  }

  private static void write(OutputStream stream, int number, List<String> strings)
      throws IOException {
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(stream));
    out.writeInt(TAG);
    out.writeInt(number);
    for (String string : strings) {
      byte[] bytes = string.getBytes(StandardCharsets.UTF_8);
      out.writeInt(bytes.length);
      out.write(bytes);
    }
    out.flush();
  }

  private static DataInputStream tagged(InputStream stream) throws IOException {
    DataInputStream in = new DataInputStream(stream);
    if (in.readInt() != TAG) {
      throw new ProtocolException("the other end does not speak this version of drowse ctl");
    }
    return in;
  }

  private static int readBounded(DataInputStream in, int limit) throws IOException {
    int number = in.readInt();
    if (number < 0 || number > limit) {
      throw new ProtocolException("the message is too large");
    }
    return number;
  }

  private static String readString(DataInputStream in, int length) throws IOException {
    byte[] bytes = in.readNBytes(length);
    if (bytes.length < length) {
      throw new EOFException();
    }
    return new String(bytes, StandardCharsets.UTF_8);
  }
}

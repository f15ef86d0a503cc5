package drowse.launcher.host;

import drowse.launcher.BadInputException;
import drowse.launcher.IoErrors;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;

/** Reads users' text however their editor or shell saved it. Lines come back ending in LF. */
public final class TextFiles {
  public static final int MAX_BYTES = 1 << 20;

  private static final int PEEK_BYTES = 256;
  private static final byte[] GZIP_MAGIC = {0x1f, (byte) 0x8b};
  private static final String BYTE_ORDER_MARK = "\ufeff";
  private static final Pattern LINE_END = Pattern.compile("\r{0,2}\n|\r");
  private static final Pattern DOS_END_OF_FILE = Pattern.compile("\\x1a\\z");

  /** Every format of ours is ASCII but for µ and °, which the Western code pages agree on. */
  private static final Charset LEGACY = Charset.forName("windows-1252");

  private TextFiles() {}

  public static String read(Path file) {
    return decode(readBytes(file), file.toString());
  }

  /** The file as it is, up to the limit. It may be a pipe. */
  public static byte[] readBytes(Path file) {
    try (InputStream in = Files.newInputStream(file)) {
      return readBytes(in, file.toString());
    } catch (IOException e) {
      throw unreadable(file.toString(), e);
    }
  }

  public static byte[] readBytes(InputStream in, String name) {
    try {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      checkSize(bytes, name);
      return bytes;
    } catch (IOException e) {
      throw unreadable(name, e);
    }
  }

  /** Takes UTF-8, UTF-16 and UTF-32, with or without a byte-order mark, and Windows-1252. */
  public static String decode(byte[] bytes, String name) {
    checkSize(bytes, name);
    // Files joined with cat carry a mark at each seam.
    String text = characters(bytes).replace(BYTE_ORDER_MARK, "");
    if (text.indexOf('\0') >= 0) {
      throw new BadInputException(name + ": this is not a text file");
    }
    return LINE_END.matcher(DOS_END_OF_FILE.matcher(text).replaceFirst("")).replaceAll("\n");
  }

  /** The same for text of any length, which may also be gzipped. Its reader sees the line ends. */
  public static Reader open(InputStream raw) throws IOException {
    InputStream in = new BufferedInputStream(raw);
    if (startsWith(peek(in), GZIP_MAGIC)) {
      in = new BufferedInputStream(new GZIPInputStream(in));
    }
    byte[] start = peek(in);
    return new InputStreamReader(
        in, markedCharset(start).or(() -> unmarkedUtf16(start)).orElse(StandardCharsets.UTF_8));
  }

  private static byte[] peek(InputStream in) throws IOException {
    in.mark(PEEK_BYTES);
    byte[] start = in.readNBytes(PEEK_BYTES);
    in.reset();
    return start;
  }

  private static String characters(byte[] bytes) {
    Optional<Charset> marked = markedCharset(bytes).or(() -> unmarkedUtf16(bytes));
    if (marked.isPresent()) {
      return new String(bytes, marked.get());
    }
    try {
      return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      return new String(bytes, LEGACY);
    }
  }

  private static Optional<Charset> markedCharset(byte[] bytes) {
    // UTF-32LE's mark starts with UTF-16LE's, so it is tried first.
    return Stream.of(
            StandardCharsets.UTF_8,
            StandardCharsets.UTF_32LE,
            StandardCharsets.UTF_32BE,
            StandardCharsets.UTF_16LE,
            StandardCharsets.UTF_16BE)
        .filter(charset -> startsWith(bytes, BYTE_ORDER_MARK.getBytes(charset)))
        .findFirst();
  }

  private static boolean startsWith(byte[] bytes, byte[] prefix) {
    return bytes.length >= prefix.length
        && Arrays.equals(bytes, 0, prefix.length, prefix, 0, prefix.length);
  }

  /** Mostly-ASCII text in UTF-16 has a zero in the same half of most byte pairs. */
  private static Optional<Charset> unmarkedUtf16(byte[] bytes) {
    int littleEndian = 0;
    int bigEndian = 0;
    for (int i = 0; i + 1 < bytes.length; i += 2) {
      littleEndian += bytes[i] != 0 && bytes[i + 1] == 0 ? 1 : 0;
      bigEndian += bytes[i] == 0 && bytes[i + 1] != 0 ? 1 : 0;
    }
    if (Math.max(littleEndian, bigEndian) <= bytes.length / 4) {
      return Optional.empty();
    }
    return Optional.of(
        littleEndian > bigEndian ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_16BE);
  }

  private static void checkSize(byte[] bytes, String name) {
    if (bytes.length > MAX_BYTES) {
      throw new BadInputException(name + ": the file is over the limit of 1 MiB");
    }
  }

  public static BadInputException unreadable(String name, IOException failure) {
    return new BadInputException("cannot read " + name + ": " + IoErrors.reason(failure), failure);
  }
}

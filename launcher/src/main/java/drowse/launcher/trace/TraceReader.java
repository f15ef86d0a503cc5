package drowse.launcher.trace;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import drowse.launcher.BadInputException;
import drowse.launcher.host.TextFiles;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Reads one drive's part of a trace of any length, line by line. A last line cut in half by a kill
 * is left out.
 */
public final class TraceReader implements AutoCloseable {
  private static final int MAX_LINE_CHARS = 1 << 20;
  private static final int MAX_DRIVES = 4;

  private final String name;
  private final Reader in;
  private final char[] buffer = new char[1 << 14];
  private int position;
  private int limit;
  private long lineNumber;
  private int drive;
  private int drives = 1;

  public TraceReader(String name, Reader in) {
    this.name = name;
    this.in = in;
  }

  public static TraceReader open(Path file) {
    try {
      return new TraceReader(file.toString(), decoded(Files.newInputStream(file)));
    } catch (IOException e) {
      throw TextFiles.unreadable(file.toString(), e);
    }
  }

  /** How many drives the trace has, once its header is read. */
  public int drives() {
    return drives;
  }

  /** Reads the first line, and refuses a file that is no trace or is too new. */
  public TraceLine header() {
    return header(0);
  }

  /** The same, for the drive with this number, whose lines alone are read from here on. */
  public TraceLine header(int number) {
    String first = nextText();
    if (first == null) {
      throw new BadInputException(name + " is empty, not a Drowse trace");
    }
    JsonObject json = parse(first);
    if (json == null || !String.valueOf(json.get("format")).equals('"' + TraceFormat.NAME + '"')) {
      throw notATrace();
    }
    TraceLine header = new TraceLine(json, name, lineNumber);
    long version = header.count("version");
    if (version == TraceFormat.SEVERAL_DRIVES) {
      return choose(json, number);
    }
    if (version != TraceFormat.VERSION) {
      throw new BadInputException(
          "%s is a version %s trace, but this Drowse reads only versions %s and %s"
              .formatted(name, version, TraceFormat.VERSION, TraceFormat.SEVERAL_DRIVES));
    }
    return header;
  }

  /** The next line after the header, or null at the end. */
  public @Nullable TraceLine next() {
    TraceLine line = nextOfAny();
    while (line != null && drives > 1 && line.count("drive") != drive) {
      line = nextOfAny();
    }
    return line;
  }

  /** The next line, whichever drive's it is. */
  public @Nullable TraceLine nextOfAny() {
    String text = nextText();
    if (text == null) {
      return null;
    }
    long number = lineNumber;
    JsonObject json = parse(text);
    if (json == null) {
      if (nextText() == null) {
        return null;
      }
      throw new BadInputException(name + ":" + number + ": this line is not a JSON object");
    }
    TraceLine line = new TraceLine(json, name, number);
    if (line.has("format")) {
      throw line.error("a second trace starts here; give each a file of its own");
    }
    return line;
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw TextFiles.unreadable(name, e);
    }
  }

  private TraceLine choose(JsonObject header, int number) {
    if (header.get("drives") instanceof JsonArray all
        && all.size() > number
        && all.size() <= MAX_DRIVES
        && all.get(number) instanceof JsonObject own) {
      drive = number;
      drives = all.size();
      return new TraceLine(own, name, lineNumber);
    }
    throw new BadInputException(
        "%s:%s: 'drives' must list the headers of 1 to %s drives"
            .formatted(name, lineNumber, MAX_DRIVES));
  }

  /** A trace that went through a Windows shell may have become UTF-16. */
  private static Reader decoded(InputStream file) throws IOException {
    try {
      return TextFiles.open(file);
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /** Gson skips a byte-order mark and a carriage return. */
  private static @Nullable JsonObject parse(String text) {
    try {
      return JsonParser.parseString(text) instanceof JsonObject json ? json : null;
    } catch (JsonParseException _) {
      return null;
    }
  }

  /** The next line that is not blank. */
  private @Nullable String nextText() {
    StringBuilder line = new StringBuilder();
    lineNumber++;
    for (int c = read(); c >= 0; c = read()) {
      if (c != '\n') {
        line.append((char) c);
      } else if (line.toString().isBlank()) {
        line.setLength(0);
        lineNumber++;
      } else {
        break;
      }
      if (line.length() > MAX_LINE_CHARS) {
        throw lineNumber == 1
            ? notATrace()
            : new BadInputException(name + ":" + lineNumber + ": the line is over 1 MiB");
      }
    }
    return line.toString().isBlank() ? null : line.toString();
  }

  private int read() {
    try {
      if (position >= limit) {
        position = 0;
        limit = in.read(buffer);
      }
      return limit < 0 ? -1 : buffer[position++];
    } catch (IOException e) {
      throw TextFiles.unreadable(name, e);
    }
  }

  private BadInputException notATrace() {
    return new BadInputException(
        name + " is not a Drowse trace, which --trace writes: its first line is no trace header");
  }
}

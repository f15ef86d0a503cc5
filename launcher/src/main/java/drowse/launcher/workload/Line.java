package drowse.launcher.workload;

import drowse.launcher.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The present line of a recording, cut into words. Reading on allocates nothing. */
final class Line {
  private static final int MAX_CHARS = 1 << 14;
  private static final int SHOWN_CHARS = 40;
  private static final int MAX_DIGITS = 18;
  private static final int MAX_SECOND_DIGITS = 9;
  private static final char BYTE_ORDER_MARK = 0xfeff;
  private static final char NO_BREAK_SPACE = 0xa0;
  private static final char DOS_END_OF_FILE = 0x1a;

  private final String file;
  private final Reader in;
  private final char[] buffer = new char[4 * MAX_CHARS];
  private final int[] starts = new int[MAX_CHARS];
  private final int[] ends = new int[MAX_CHARS];
  private int position;
  private int limit;
  private boolean exhausted;
  private int words;
  private long number;

  Line(String file, Reader in) {
    this.file = file;
    this.in = in;
  }

  /** Moves to the next line that is not blank, and says whether there is one. */
  boolean next() throws IOException {
    do {
      fill();
      if (position == limit) {
        return false;
      }
      number++;
      split();
    } while (words == 0);
    return true;
  }

  int words() {
    return words;
  }

  boolean is(int word, String text) {
    return word < words && ends[word] - starts[word] == text.length() && startsWith(word, text);
  }

  boolean startsWith(int word, String text) {
    if (word >= words || ends[word] - starts[word] < text.length()) {
      return false;
    }
    for (int i = 0; i < text.length(); i++) {
      if (buffer[starts[word] + i] != text.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  boolean has(int word, char wanted) {
    for (int i = starts[word]; i < ends[word]; i++) {
      if (buffer[i] == wanted) {
        return true;
      }
    }
    return false;
  }

  boolean isMadeOf(int word, String letters) {
    if (word >= words) {
      return false;
    }
    for (int i = starts[word]; i < ends[word]; i++) {
      if (letters.indexOf(buffer[i]) < 0) {
        return false;
      }
    }
    return true;
  }

  boolean endsWith(int word, char last) {
    return word < words && buffer[ends[word] - 1] == last;
  }

  boolean startsWithDigit(int word) {
    return word < words && digits(starts[word], starts[word] + 1) >= 0;
  }

  /** Two numbers around this character, such as {@code 259,0}, and perhaps a closing colon. */
  boolean isPair(int word, char separator) {
    if (word >= words) {
      return false;
    }
    int middle = digitsEnd(starts[word], ends[word]);
    int end = digitsEnd(middle + 1, ends[word]);
    return middle > starts[word]
        && end > middle + 1
        && buffer[middle] == separator
        && end == ends[word] - (endsWith(word, ':') ? 1 : 0);
  }

  String text(int word) {
    return new String(buffer, starts[word], ends[word] - starts[word]);
  }

  /** The words with one space between them. */
  String text() {
    return IntStream.range(0, words).mapToObj(this::text).collect(Collectors.joining(" "));
  }

  long whole(int word, String what) {
    long value = word < words ? digits(starts[word], ends[word]) : -1;
    if (value < 0) {
      throw wrong(word, what, "a whole number of up to " + MAX_DIGITS + " digits");
    }
    return value;
  }

  /** An offset counts for nothing, so it may be of any size. */
  void checkWhole(int word, String what) {
    if (word >= words || digitsEnd(starts[word], ends[word]) != ends[word]) {
      throw wrong(word, what, "a whole number");
    }
  }

  /** Seconds with a point, in nanoseconds. */
  long nanos(int word) {
    int point = isPair(word, '.') ? digitsEnd(starts[word], ends[word]) : -1;
    if (point < 0
        || point - starts[word] > MAX_SECOND_DIGITS + 1
        || digits(starts[word], point) > Integer.MAX_VALUE * 2L) {
      throw wrong(word, "the time", "seconds such as 12.000345");
    }
    long nanos = digits(starts[word], point);
    int end = digitsEnd(point + 1, ends[word]);
    for (int i = point + 1; i <= point + MAX_SECOND_DIGITS; i++) {
      nanos = nanos * 10 + (i < end ? buffer[i] - '0' : 0);
    }
    return nanos;
  }

  BadInputException wrong(int word, String what, String expected) {
    if (word >= words) {
      return error("the line ends before " + what);
    }
    String text = text(word).replaceAll("\\p{C}", "?");
    return error(
        "%s must be %s, not '%s'"
            .formatted(
                what,
                expected,
                text.length() > SHOWN_CHARS ? text.substring(0, SHOWN_CHARS) + "..." : text));
  }

  BadInputException error(String cause) {
    return new BadInputException(file + ":" + number + ": " + cause);
  }

  /** Keeps a whole line of the greatest length, and its end, in the buffer. */
  private void fill() throws IOException {
    if (exhausted || limit - position > 2 * MAX_CHARS) {
      return;
    }
    System.arraycopy(buffer, position, buffer, 0, limit - position);
    limit -= position;
    position = 0;
    while (!exhausted && limit < buffer.length) {
      int read = in.read(buffer, limit, buffer.length - limit);
      exhausted = read < 0;
      limit += Math.max(0, read);
    }
  }

  private void split() {
    words = 0;
    int end = Math.min(limit, position + MAX_CHARS);
    int at = position;
    while (at < end && buffer[at] != '\n' && buffer[at] != '\r') {
      if (isSpace(buffer[at])) {
        at++;
        continue;
      }
      starts[words] = at;
      do {
        at++;
      } while (at < end && !isSpace(buffer[at]));
      ends[words++] = at;
    }
    if (at == position + MAX_CHARS) {
      throw error("the line is over " + MAX_CHARS + " characters");
    }
    position = Math.min(limit, lineEnd(at) + 1);
  }

  /** A line ends in LF, CR, CRLF, or CRCRLF after two conversions. */
  private int lineEnd(int first) {
    int at = first;
    while (at < limit && at < first + 2 && buffer[at] == '\r') {
      at++;
    }
    return at < limit && buffer[at] == '\n' ? at : first;
  }

  private static boolean isSpace(char c) {
    return c <= ' '
        ? c == ' ' || c == '\t' || c == '\n' || c == '\r' || c == '\f' || c == DOS_END_OF_FILE
        : c == NO_BREAK_SPACE || c == BYTE_ORDER_MARK;
  }

  private int digitsEnd(int from, int end) {
    int at = from;
    while (at < end && buffer[at] >= '0' && buffer[at] <= '9') {
      at++;
    }
    return at;
  }

  /** Negative unless it is all digits, and few enough. */
  private long digits(int from, int end) {
    long value = 0;
    for (int i = from; i < end; i++) {
      int digit = buffer[i] - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = value * 10 + digit;
    }
    return end - from > MAX_DIGITS ? -1 : value;
  }
}

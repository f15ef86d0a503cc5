package drowse.launcher.vm;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Reads the kernel's console, keeping its last lines and its warnings. */
final class Console {
  private static final int TAIL_LINES = 25;
  private static final int LONGEST_LINE = 4096;
  private static final int MOST_WARNINGS = 1000;
  private static final Pattern TIMESTAMP = Pattern.compile("^(\\[ *[\\d.CT]+])+ ");
  private static final Pattern OUT_OF_MEMORY =
      Pattern.compile(
          String.join(
              "|",
              "(Kernel panic - not syncing: )?Out of memory",
              ".{1,32}: page allocation failure: order:0,",
              "PM: hibernation: (Not enough free memory|resume failed \\(-12\\))"));

  /** A frame that the unwinder is unsure of starts with a question mark, and does not count. */
  private static final Pattern DRIVER_FRAME =
      Pattern.compile("(RIP: \\p{XDigit}{4}:| +)_*nvme_[\\w.]+\\+0x\\p{XDigit}+/0x");

  private final Deque<String> tail = new ArrayDeque<>();
  private final List<String> warnings = new ArrayList<>();
  private long linesRead;
  private boolean ranOutOfMemory;
  private boolean driverOnStack;

  /** Reads to the end, giving the listener each line as printed. */
  void read(InputStream console, Consumer<String> listener) throws IOException {
    InputStream in = new BufferedInputStream(console);
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    try {
      for (int next = in.read(); next >= 0; next = in.read()) {
        if (next == '\n') {
          listener.accept(keep(line));
        } else if (next != '\r' && line.size() < LONGEST_LINE) {
          line.write(next);
        }
      }
    } finally {
      if (line.size() > 0) {
        listener.accept(keep(line));
      }
    }
  }

  static String withoutTimestamp(String line) {
    return TIMESTAMP.matcher(line).replaceFirst("");
  }

  synchronized long linesRead() {
    return linesRead;
  }

  synchronized List<String> tail() {
    return List.copyOf(tail);
  }

  synchronized List<String> warnings() {
    return List.copyOf(warnings);
  }

  synchronized boolean ranOutOfMemory() {
    return ranOutOfMemory;
  }

  synchronized boolean showedDriverOnStack() {
    return driverOnStack;
  }

  private synchronized String keep(ByteArrayOutputStream bytes) {
    String line = bytes.toString(StandardCharsets.UTF_8);
    bytes.reset();
    linesRead++;
    tail.add(line);
    if (tail.size() > TAIL_LINES) {
      tail.remove();
    }
    String message = withoutTimestamp(line);
    ranOutOfMemory |= OUT_OF_MEMORY.matcher(message).lookingAt();
    driverOnStack |= DRIVER_FRAME.matcher(message).lookingAt();
    if (KernelReports.starts(message) && warnings.size() < MOST_WARNINGS) {
      warnings.add(message);
    }
    return line;
  }
}

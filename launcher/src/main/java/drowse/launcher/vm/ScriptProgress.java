package drowse.launcher.vm;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Follows the trace of a script's shell, to know its line. Each entry starts with the record
 * separator, the line's number, the shell's latest background process and, in a function, an f.
 */
final class ScriptProgress {
  private static final int SEPARATOR = 036;
  private static final int LONGEST_START = 24;
  private static final Pattern START = Pattern.compile("(\\d{1,9}) (\\d{1,9})(f?) ");

  private int line;
  private int topLine;
  private int latestJob;
  private boolean stopped;

  /** Reads to the end. */
  void read(InputStream trace) throws IOException {
    InputStream in = new BufferedInputStream(trace);
    StringBuilder start = null;
    for (int next = in.read(); next >= 0; next = in.read()) {
      if (next == SEPARATOR) {
        start = new StringBuilder();
      } else if (start != null) {
        Matcher entry = START.matcher(start.append((char) next));
        if (entry.matches()) {
          note(
              Integer.parseInt(entry.group(1)),
              Integer.parseInt(entry.group(2)),
              entry.group(3).isEmpty());
          start = null;
        } else if (start.length() > LONGEST_START) {
          start = null;
        }
      }
    }
  }

  /**
   * The line that the script last began at its top level, then any that a function began since, as
   * an EXIT trap's does after a failure. Background jobs do not count. None if unknown.
   */
  synchronized List<Integer> lines() {
    return line == 0
        ? List.of()
        : Stream.of(topLine, line).filter(each -> each > 0).distinct().toList();
  }

  /** Keeps the present line, though the script may run on for a moment. */
  synchronized void stop() {
    stopped = true;
  }

  /** The guest has started again, or lost the port that the trace goes to. */
  synchronized void forget() {
    line = 0;
    topLine = 0;
    latestJob = 0;
  }

  /** A background job never learns its own number, so it names an earlier one than its parent. */
  private synchronized void note(int number, int job, boolean atTop) {
    if (job >= latestJob && !stopped) {
      latestJob = job;
      line = number;
      topLine = atTop ? number : topLine;
    }
  }
}

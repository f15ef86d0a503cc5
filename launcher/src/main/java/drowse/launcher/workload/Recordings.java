package drowse.launcher.workload;

import drowse.launcher.BadInputException;
import drowse.launcher.events.EventType;
import drowse.launcher.host.TextFiles;
import drowse.launcher.trace.TraceLine;
import drowse.launcher.trace.TraceReader;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a recording in whichever form it has. */
public final class Recordings {
  private static final int PEEK_CHARS = 64;

  /** For a trace that does not give a command's bytes. */
  private static final int USUAL_BLOCK_BYTES = 512;

  private Recordings() {}

  /**
   * Passes on each command of the chosen disks, and returns how long the recording lasts.
   *
   * @throws BadInputException with the line and the cause
   */
  public static long read(
      String file,
      InputStream bytes,
      List<String> disks,
      Workload.Sink sink,
      Consumer<String> warnings)
      throws IOException {
    Recorder recorder = new Recorder(sink, disks);
    BufferedReader in = new BufferedReader(TextFiles.open(bytes));
    String whyEmpty =
        isJson(in)
            ? readTrace(new TraceReader(file, in), recorder)
            : readLines(new Line(file, in), recorder);
    if (recorder.isEmpty()) {
      throw new BadInputException(file + " holds no I/O: " + whyEmpty);
    }
    recorder.checkChoice(file);
    if (recorder.hasLostEvents()) {
      warnings.accept(file + " has lost events, so the drive seems idler than it was");
    }
    return recorder.now();
  }

  private static boolean isJson(BufferedReader in) throws IOException {
    in.mark(PEEK_CHARS);
    char[] start = new char[PEEK_CHARS];
    int read = Math.max(0, in.read(start));
    in.reset();
    return new String(start, 0, read).matches("(?s)[\\s\\x{feff}]*\\{.*");
  }

  private static String readLines(Line line, Recorder recorder) throws IOException {
    Dialect dialect = null;
    while (line.next()) {
      if (dialect == null && FioLog.isHeader(line)) {
        dialect = FioLog.of(line, recorder);
        continue;
      }
      dialect = dialect == null ? recognise(line, recorder) : dialect;
      try {
        if (dialect != null) {
          dialect.take(line);
        }
      } catch (IllegalArgumentException e) {
        throw line.error(String.valueOf(e.getMessage()));
      }
    }
    return dialect == null ? "it has no event at all" : dialect.whyEmpty();
  }

  /** Null for a remark, which tells nothing yet. */
  private static @Nullable Dialect recognise(Line line, Recorder recorder) {
    if (BlkparseLog.isEvent(line)) {
      return new BlkparseLog(recorder);
    }
    if (TraceEventLog.isEvent(line)) {
      return new TraceEventLog(recorder);
    }
    if (BlkparseLog.isRemark(line) || TraceEventLog.isRemark(line)) {
      return null;
    }
    throw line.error(
        "this is no line of a fio iolog, of blkparse, ftrace or perf script, or of a Drowse trace");
  }

  private static String readTrace(TraceReader reader, Recorder recorder) {
    var _ = reader.header();
    boolean closed = false;
    for (TraceLine line = reader.nextOfAny(); line != null; line = reader.nextOfAny()) {
      closed = line.type().equals("end");
      try {
        takeTraced(
            line, reader.drives() == 1 ? "drive" : Long.toString(line.count("drive")), recorder);
      } catch (IllegalArgumentException e) {
        throw line.error(String.valueOf(e.getMessage()));
      }
    }
    if (!closed) {
      recorder.noteLoss();
    }
    return "record it with --trace-io";
  }

  /** A command's line is written when it completes, so others may stand before it. */
  private static void takeTraced(TraceLine line, String disk, Recorder recorder) {
    String type = line.type();
    if (type.equals("dropped") && line.count("io") > 0) {
      recorder.noteLoss();
    } else if (type.equals("end")) {
      recorder.reach(line.count("time_ns"));
    } else if (type.equals(EventType.IO.word())) {
      long fetched =
          line.count("time_ns") - (line.has("latency_ns") ? line.count("latency_ns") : 0);
      recorder.reach(Math.max(fetched, recorder.now()));
      boolean reading = Set.of("read", "compare").contains(line.text("name"));
      long blocks =
          reading || line.text("name").equals("write") ? line.index("blocks", 1 << 17) : 0;
      recorder.command(
          disk, !reading, line.has("bytes") ? line.count("bytes") : blocks * USUAL_BLOCK_BYTES);
    }
  }
}

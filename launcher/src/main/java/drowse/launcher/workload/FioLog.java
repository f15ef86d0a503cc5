package drowse.launcher.workload;

/** fio's iolog: version 3 starts each line with microseconds, and version 2 has waits instead. */
final class FioLog implements Dialect {
  /** A job's ordinary files are taken to lie on one disk, which has this name. */
  private static final String FILES = "files";

  /** fio skips a shorter wait. */
  private static final long SHORTEST_WAIT_MICROS = 100;

  private final Recorder recorder;
  private final int name;

  private FioLog(Recorder recorder, boolean timed) {
    this.recorder = recorder;
    name = timed ? 1 : 0;
  }

  static boolean isHeader(Line line) {
    return line.is(0, "fio") && line.is(1, "version");
  }

  static FioLog of(Line header, Recorder recorder) {
    if (!header.is(2, "2") && !header.is(2, "3")) {
      throw header.wrong(2, "the iolog's version", "2 or 3");
    }
    return new FioLog(recorder, header.is(2, "3"));
  }

  @Override
  public void take(Line line) {
    if (isHeader(line)) {
      throw line.error("a second log starts here: fio appends, so remove the file before a run");
    }
    if (name > 0) {
      recorder.reachMicros(line.whole(0, "the time"));
    }
    int action = name + 1;
    boolean reading = line.is(action, "read");
    if (reading || line.is(action, "write")) {
      recorder.command(disk(line), !reading, length(line));
    } else if (line.is(action, "trim")
        || line.is(action, "sync")
        || line.is(action, "datasync")
        || line.is(action, "sync_file_range")) {
      var _ = length(line);
      recorder.command(disk(line), true, 0);
    } else if (line.is(action, "wait") && name == 0) {
      long micros = line.whole(action + 1, "the wait");
      recorder.reachMicros(recorder.now() / 1000 + (micros < SHORTEST_WAIT_MICROS ? 0 : micros));
    } else if (line.is(action, "add") || line.is(action, "open") || line.is(action, "close")) {
      checkEnd(line, action + 1);
    } else {
      throw line.wrong(
          action, "the action", "read, write, trim, sync, datasync, add, open or close");
    }
  }

  @Override
  public String whyEmpty() {
    return "it has no read, write, trim or sync";
  }

  private long length(Line line) {
    line.checkWhole(name + 2, "the offset");
    long length = line.whole(name + 3, "the length");
    checkEnd(line, name + 4);
    return length;
  }

  private static void checkEnd(Line line, int words) {
    if (line.words() > words) {
      throw line.error("the line has more than " + words + " words; two jobs cannot share a log");
    }
  }

  private String disk(Line line) {
    if (!line.startsWith(name, "/dev/")) {
      return FILES;
    }
    return line.is(name, recorder.lastDisk()) ? recorder.lastDisk() : line.text(name);
  }
}

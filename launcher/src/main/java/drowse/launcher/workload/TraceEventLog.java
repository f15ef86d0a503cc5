package drowse.launcher.workload;

import java.util.regex.Pattern;

/** block_rq_issue as ftrace, trace-cmd and perf print it. Other events only show time passing. */
final class TraceEventLog implements Dialect {
  private static final Pattern REMARK =
      Pattern.compile(
          "#|cpus=\\d|version = |CPU \\d+ is empty|Warning:|\\p{XDigit}{4,}+ .*\\)$|=> ");
  private static final Pattern LOSS =
      Pattern.compile("CPU:\\d+ \\[.*EVENTS|Processed \\d+ events and lost");

  private final Recorder recorder;

  TraceEventLog(Recorder recorder) {
    this.recorder = recorder;
  }

  static boolean isEvent(Line line) {
    return timeOf(line) >= 0;
  }

  static boolean isRemark(Line line) {
    return REMARK.matcher(line.text()).lookingAt() || LOSS.matcher(line.text()).lookingAt();
  }

  @Override
  public void take(Line line) {
    int time = timeOf(line);
    if (time < 0) {
      if (!isRemark(line)) {
        throw line.error("the line has no time such as '12.000345:' before its event");
      }
      if (LOSS.matcher(line.text()).lookingAt()) {
        recorder.noteLoss();
      }
      return;
    }
    recorder.reachOnClock(line.nanos(time));
    // perf may put a count before the event's name.
    int event = time + (line.startsWithDigit(time + 1) ? 2 : 1);
    if (line.is(event, "block_rq_issue:") || line.is(event, "block:block_rq_issue:")) {
      takeRequest(line, event + 1);
    } else if (!line.endsWith(event, ':') && !line.startsWith(event, "<")) {
      throw line.wrong(event, "the event", "a name and a colon");
    }
  }

  @Override
  public String whyEmpty() {
    return "it has no block_rq_issue event";
  }

  /** Such as {@code 259,0 WS 4096 () 2048 + 8 [dd]}. */
  private void takeRequest(Line line, int disk) {
    if (!line.isPair(disk, ',')) {
      throw line.wrong(disk, "the disk", "two numbers such as 259,0");
    }
    BlockRequests.checkFlags(line, disk + 1);
    long bytes = line.whole(disk + 2, "the count of bytes");
    if (!line.startsWith(disk + 3, "(")) {
      throw line.wrong(disk + 3, "the command", "in brackets");
    }
    // An admin command has no disk, and wakes none.
    if (!line.is(disk, "0,0")) {
      BlockRequests.record(line, disk, disk + 1, bytes, recorder);
    }
  }

  /** A task's name comes first, and may be several words. */
  private static int timeOf(Line line) {
    for (int word = 0; word < line.words() && !line.is(0, "#"); word++) {
      if (line.endsWith(word, ':') && line.isPair(word, '.')) {
        return word;
      }
    }
    return -1;
  }
}

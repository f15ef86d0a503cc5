package drowse.launcher.workload;

import java.util.regex.Pattern;

/** blkparse's default output: disk, CPU, sequence, time, process, action, flags, sector + count. */
final class BlkparseLog implements Dialect {
  private static final int TIME = 3;
  private static final int ACTION = 5;
  private static final int FLAGS = 6;
  private static final int SECTOR = 7;
  private static final int SECTOR_BYTES = 512;

  /** How the lines of its remarks and its summary begin. */
  private static final Pattern REMARK =
      Pattern.compile(
          "Input file |CPU\\d+ \\(|Total \\(|Throughput |Events |Skips: |Trace started |(PC )?(Reads?|Writes?) |(IO|Timer) unplugs: |=== |CPU \\d+: |Total: |#");

  private final Recorder recorder;

  BlkparseLog(Recorder recorder) {
    this.recorder = recorder;
  }

  static boolean isEvent(Line line) {
    return line.isPair(0, ',');
  }

  static boolean isRemark(Line line) {
    return REMARK.matcher(line.text()).lookingAt();
  }

  @Override
  public void take(Line line) {
    if (!isEvent(line)) {
      if (!isRemark(line)) {
        throw line.wrong(0, "the disk", "two numbers such as 259,0");
      }
      if (line.is(0, "Skips:") && !line.is(1, "0")) {
        recorder.noteLoss();
      }
      return;
    }
    recorder.reachOnClock(line.nanos(TIME));
    if (!line.isMadeOf(ACTION, "ABCDFGIMPQRSTUXm")) {
      throw line.wrong(ACTION, "the action", "a letter such as Q, D or C");
    }
    if (line.is(ACTION, "D")) {
      BlockRequests.checkFlags(line, FLAGS);
      BlockRequests.record(line, 0, FLAGS, bytes(line), recorder);
    }
  }

  @Override
  public String whyEmpty() {
    return "it has no D line; record with 'blktrace -a issue'";
  }

  /** A flush has only its process, and a passed-through command its bytes before that. */
  private static long bytes(Line line) {
    if (line.startsWith(SECTOR, "[")) {
      return 0;
    }
    line.checkWhole(SECTOR, "the sector");
    if (line.startsWith(SECTOR + 1, "[") || line.startsWith(SECTOR + 1, "(")) {
      return 0;
    }
    if (!line.is(SECTOR + 1, "+")) {
      throw line.wrong(SECTOR + 1, "the sign after the sector", "+");
    }
    return Math.min(line.whole(SECTOR + 2, "the count of sectors"), Integer.MAX_VALUE)
        * SECTOR_BYTES;
  }
}

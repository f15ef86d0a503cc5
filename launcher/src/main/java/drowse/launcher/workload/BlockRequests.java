package drowse.launcher.workload;

/** What blkparse and the kernel's trace events have in common. */
final class BlockRequests {
  private BlockRequests() {}

  /** Takes a request by the words that hold its disk and its flags, such as "WS" or "RA". */
  static void record(Line line, int disk, int flags, long bytes, Recorder recorder) {
    boolean reading = line.has(flags, 'R');
    boolean moves = reading || line.has(flags, 'W');
    recorder.command(
        line.is(disk, recorder.lastDisk()) ? recorder.lastDisk() : line.text(disk),
        !reading,
        moves ? bytes : 0);
  }

  /** The first letter is the operation, or F for a flush before it (blk_fill_rwbs in Linux). */
  static void checkFlags(Line line, int word) {
    if (!line.isMadeOf(word, "RWDFNZASMEUBPCLO")) {
      throw line.wrong(word, "the request's flags", "letters such as R or WS");
    }
  }
}

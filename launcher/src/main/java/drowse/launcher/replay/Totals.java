package drowse.launcher.replay;

import drowse.nvme.DriveStatus;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a trace adds up to.
 *
 * @param complete whether it has its closing line; if not, the accounts are rebuilt from events
 * @param guesses null unless the closing line has them
 * @param seconds every second of the run
 * @param measured log 25h at the end, if it holds anything
 * @param firstAlarms the first breaks of each rule and firings of each fault, by its name
 */
public record Totals(
    boolean complete,
    long nanos,
    long microjoules,
    List<DriveStatus.Account> accounts,
    List<DriveStatus.Account> linkAccounts,
    DriveStatus.@Nullable Guesses guesses,
    Histogram seconds,
    @Nullable Measured measured,
    Map<String, Long> ruleBreaks,
    Map<String, Long> faultFirings,
    Map<String, List<Point>> firstAlarms,
    long droppedIo,
    long droppedOthers) {

  /** Log 25h. {@code hasGap} is its flag for a measurement that was paused. */
  public record Measured(
      Histogram histogram,
      long count,
      long averageMicrowatts,
      long maximumMicrowatts,
      boolean hasGap) {}
}

package drowse.launcher.replay;

import drowse.nvme.DriveStatus;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a trace adds up to.
 *
 * @param complete whether it has its closing line; if not, the accounts are rebuilt from events
 * @param seconds every second of the run
 * @param measured log 25h at the end, if it holds anything
 */
public record Totals(
    boolean complete,
    long nanos,
    long microjoules,
    List<DriveStatus.Account> accounts,
    Histogram seconds,
    @Nullable Histogram measured,
    Map<String, Long> ruleBreaks,
    Map<String, Long> faultFirings,
    long droppedIo,
    long droppedOthers) {}

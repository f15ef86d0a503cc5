package drowse.launcher.compare;

import drowse.launcher.status.EnergyTable;
import drowse.nvme.DriveStatus;
import drowse.nvme.power.AddedLatency;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** What a drive did between two instants. */
public record Run(DriveStatus start, DriveStatus end) {
  long nanos() {
    return end.nanos() - start.nanos();
  }

  long microjoules() {
    return end.microjoules() - start.microjoules();
  }

  long assumedMicrojoules() {
    return end.guesses().microjoules() - start.guesses().microjoules();
  }

  long microwatts() {
    return EnergyTable.averageMicrowatts(microjoules(), nanos());
  }

  long wakes() {
    return end.wakes() - start.wakes();
  }

  AddedLatency latency() {
    return end.addedLatency().since(start.addedLatency());
  }

  /** Microjoules by the profile's key. */
  Map<String, Long> guesses() {
    return growth(status -> status.guesses().byFigure());
  }

  /** Nanoseconds by the state's name. */
  Map<String, Long> states() {
    return growth(status -> times(status.accounts()));
  }

  Map<String, Long> linkStates() {
    return growth(status -> times(status.linkAccounts()));
  }

  private Map<String, Long> growth(Function<DriveStatus, Map<String, Long>> totals) {
    Map<String, Long> grown = new LinkedHashMap<>(totals.apply(end));
    totals.apply(start).forEach((name, before) -> grown.merge(name, -before, Long::sum));
    return grown;
  }

  private static Map<String, Long> times(List<DriveStatus.Account> accounts) {
    Map<String, Long> times = new LinkedHashMap<>();
    accounts.forEach(account -> times.put(account.name(), account.nanos()));
    return times;
  }
}

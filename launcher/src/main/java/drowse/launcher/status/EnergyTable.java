package drowse.launcher.status;

import drowse.nvme.DriveStatus;
import drowse.nvme.DriveStatus.Account;
import drowse.nvme.faults.Fault;
import drowse.nvme.text.Names;
import drowse.nvme.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;

/** The summary after a run: time, entries and energy per state, then what went wrong. */
public final class EnergyTable {
  private static final String ROW = "%-6s %9s %7s %8s %10s %10s %8s";

  private EnergyTable() {}

  /** Whole lines, each with its line end. States that the drive never was in are left out. */
  public static String render(DriveStatus status) {
    List<String> lines = new ArrayList<>();
    lines.add(ROW.formatted("state", "time", "share", "entries", "energy", "average", "assumed"));
    addAccounts(status.accounts(), status, lines);
    Account total = new Account("total", status.nanos(), 0, status.microjoules());
    lines.add(row(total, "", status.guesses().microjoules(), status));
    if (!status.linkAccounts().isEmpty()) {
      lines.add("link");
      addAccounts(status.linkAccounts(), status, lines);
    }
    new TreeMap<>(status.rulesBroken())
        .forEach(
            (rule, count) ->
                lines.add(
                    "host rule %s broken %s%s: %s"
                        .formatted(
                            Names.of(rule),
                            times(count),
                            rule.isKnown() ? " (known in Linux)" : "",
                            rule.summary())));
    for (DriveStatus.FaultStatus fault : status.faults()) {
      String fired = fault.firings() == 0 ? "never fired" : "fired " + times(fault.firings());
      lines.add("fault " + fault.fault() + " " + fired);
      if (fault.firings() == 0) {
        lines.add("  " + UnfiredFault.why(Fault.parse(fault.fault()), status));
      }
    }
    return String.join("\n", lines) + "\n";
  }

  /** Zero when no time has passed. */
  public static long averageMicrowatts(long microjoules, long nanos) {
    return nanos == 0 ? 0 : Math.round(microjoules * 1e9 / nanos);
  }

  public static String percent(long part, long whole) {
    return String.format(Locale.ROOT, "%.1f%%", 100.0 * part / Math.max(1, whole));
  }

  private static void addAccounts(List<Account> accounts, DriveStatus whole, List<String> lines) {
    for (Account account : accounts) {
      if (account.nanos() > 0) {
        String entries = Long.toString(account.entries());
        lines.add(
            row(
                account,
                entries,
                whole.guesses().byAccount().getOrDefault(account.name(), 0L),
                whole));
      }
    }
  }

  private static String row(Account account, String entries, long assumed, DriveStatus whole) {
    return ROW.formatted(
        account.name(),
        Units.formatNanos(account.nanos()),
        percent(account.nanos(), whole.nanos()),
        entries,
        Units.formatMicrojoules(account.microjoules()),
        Units.formatMicrowatts(averageMicrowatts(account.microjoules(), account.nanos())),
        percent(assumed, account.microjoules()));
  }

  private static String times(long count) {
    return count == 1 ? "once" : count + " times";
  }
}

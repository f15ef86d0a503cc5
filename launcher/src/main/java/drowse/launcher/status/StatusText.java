package drowse.launcher.status;

import drowse.nvme.DriveStatus;
import drowse.nvme.power.AddedLatency;
import drowse.nvme.power.PowerMeasurement;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.text.Names;
import drowse.nvme.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The drive's status for people. */
public final class StatusText {
  private static final int BAR_WIDTH = 40;
  private static final double BIN_WATTS = PowerMeasurement.BIN_MICROWATTS / 1e6;

  private final List<String> lines = new ArrayList<>();

  private StatusText() {}

  public static List<String> lines(DriveProfile profile, DriveStatus status) {
    StatusText text = new StatusText();
    text.addPresent(profile, status);
    text.lines.add("");
    text.addApst(status.apst());
    DriveStatus.Measurement log = status.measurement();
    if (log != null) {
      text.lines.add("");
      text.addMeasurement(log);
    }
    text.lines.add("");
    EnergyTable.render(status).lines().forEach(text.lines::add);
    return text.lines;
  }

  /** Whether APST is on and its table, in one line. */
  public static String apst(DriveStatus status) {
    DriveStatus.Apst apst = status.apst();
    if (!apst.enabled()) {
      return "APST is off, so the drive never sleeps by itself";
    }
    return apst.entries().isEmpty()
        ? "APST is on, but its table is empty"
        : apst.entries().stream()
            .map(StatusText::apstEntry)
            .collect(Collectors.joining(", ", "APST is on: ", ""));
  }

  public static String powerLimit(DriveStatus status) {
    if (status.powerLimitMicrowatts() == 0) {
      return "none";
    }
    String limit = Units.formatMicrowatts(status.powerLimitMicrowatts());
    return status.hiddenStates() == 0
        ? limit
        : limit + "; the host's state 0 is the profile's PS" + status.hiddenStates();
  }

  public static String fault(DriveStatus.FaultStatus fault) {
    return fault.fault() + " (fired " + fault.firings() + (fault.active() ? ", in effect)" : ")");
  }

  static String addedLatency(DriveStatus status) {
    AddedLatency added = status.addedLatency();
    return "%s in all, %s at worst; wakes: %s"
        .formatted(
            Units.formatNanos(added.nanos()),
            Units.formatNanos(added.worstNanos()),
            status.wakes());
  }

  private void addPresent(DriveProfile profile, DriveStatus status) {
    boolean operational = profile.states().get(status.powerState()).operational();
    DriveStatus.Counters counters = status.counters();
    add("drive", profile.identity().model() + " (profile " + profile.name() + ")");
    add(
        "power state",
        status.powered()
            ? StatusKeys.hostState(status)
                + (operational ? ", operational" : ", non-operational")
                + (status.settled() ? "" : ", being entered")
            : "no power");
    add("power", Units.formatMicrowatts(status.microwatts()));
    add("power limit", powerLimit(status));
    add("PCIe", status.deviceState().label() + ", ASPM " + Units.onOff(status.aspmEnabled()));
    add("controller", Names.of(status.controller()) + ", I/O queues: " + status.ioQueues());
    add(
        "temperature",
        Units.celsius(status.kelvin())
            + " C, ambient "
            + Units.celsius(status.ambientKelvin())
            + " C"
            + (status.temperatureWarning() ? ", warning raised" : "")
            + (status.throttleLevel() > 0 ? ", throttled by TMT" + status.throttleLevel() : ""));
    StatusKeys.rows().forEach(row -> row.show(status, this::add));
    add("commands", "reads: " + counters.reads() + ", writes: " + counters.writes());
    add(
        "power cycles",
        counters.powerCycles() + ", unsafe shutdowns: " + counters.unsafeShutdowns());
  }

  private void addApst(DriveStatus.Apst apst) {
    add("APST", Units.onOff(apst.enabled()));
    apst.entries().forEach(entry -> lines.add("  " + apstEntry(entry)));
  }

  private void addMeasurement(DriveStatus.Measurement log) {
    add(
        "log 25h",
        (log.running() ? "running" : "stopped")
            + ", generation "
            + log.generation()
            + (log.minutesLeft() > 0 ? ", " + log.minutesLeft() + " min left" : "")
            + (log.nonContiguous() ? ", not contiguous" : ""));
    if (log.count() == 0) {
      return;
    }
    lines.add(
        "  %s s measured, average %s, maximum %s"
            .formatted(
                log.count(),
                Units.formatMicrowatts(log.averageMicrowatts()),
                Units.formatMicrowatts(log.maximumMicrowatts())));
    List<Long> bins = log.bins();
    long tallest = bins.stream().reduce(log.overflow(), Math::max);
    for (int i = 0; i < bins.size(); i++) {
      if (bins.get(i) > 0) {
        String range =
            String.format(Locale.ROOT, "%.2f-%.2f W", i * BIN_WATTS, (i + 1) * BIN_WATTS);
        addBar(range, bins.get(i), tallest);
      } else if (i == 0 || bins.get(i - 1) > 0) {
        lines.add("  %13s".formatted("..."));
      }
    }
    if (log.overflow() > 0) {
      addBar("overflow", log.overflow(), tallest);
    }
  }

  private void addBar(String label, long count, long tallest) {
    int length = (int) Math.ceilDiv(count * BAR_WIDTH, tallest);
    lines.add("  %13s %s %s".formatted(label, "#".repeat(length), count));
  }

  private static String apstEntry(DriveStatus.ApstEntry entry) {
    return "PS" + entry.from() + " to PS" + entry.to() + " after " + entry.idleMillis() + " ms";
  }

  private void add(String label, String value) {
    lines.add("%-13s %s".formatted(label, value));
  }
}

package drowse.launcher.control;

import drowse.launcher.events.EventDescription;
import drowse.launcher.events.EventHistory;
import drowse.launcher.events.EventPattern;
import drowse.launcher.events.EventType;
import drowse.launcher.status.Moment;
import drowse.launcher.status.Since;
import drowse.launcher.status.StatusText;
import drowse.nvme.DriveStatus;
import drowse.nvme.registers.ControllerState;
import drowse.nvme.text.Names;
import drowse.nvme.text.Units;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** The lines under a failed assertion that point at its cause. */
final class Clues {
  private static final int MOST_EVENTS = 40;
  private static final Set<String> POWER_KEYS =
      Set.of(
          "power-state",
          "power",
          "energy",
          "average-power",
          "time-in",
          "entries",
          "apst",
          "apst-table");

  /** Every boot has hundreds of these; they would bury the events that tell the story. */
  private static final Set<EventType> ROUTINE =
      Set.of(
          EventType.CONFIG,
          EventType.LINK,
          EventType.REGISTER,
          EventType.ADMIN,
          EventType.GET_FEATURE);

  private final Moment now;
  private final Since since;
  private final EventHistory.Slice slice;
  private final List<String> lines = new ArrayList<>();

  Clues(Moment now, Since since, EventHistory history) {
    this.now = now;
    this.since = since;
    slice = history.since(since.position());
  }

  List<String> forKey(String name) {
    if (POWER_KEYS.contains(name.split(" ", 2)[0])) {
      lines.add(StatusText.apst(now.status()));
      addTimePerState();
    }
    addConditions();
    if (name.equals("rule-breaks")) {
      addEvents(event -> event.type() == EventType.RULE);
    } else if (since.mark() != null) {
      addEvents(event -> !ROUTINE.contains(event.type()));
    }
    return lines;
  }

  List<String> forEvents(List<EventPattern> patterns) {
    if (!now.status().apst().enabled()) {
      lines.add(StatusText.apst(now.status()));
    }
    addConditions();
    addEvents(
        event ->
            !ROUTINE.contains(event.type())
                || patterns.stream().anyMatch(pattern -> pattern.concerns(event.type())));
    return lines;
  }

  private void addConditions() {
    DriveStatus status = now.status();
    if (!status.aspmEnabled()) {
      lines.add("ASPM is off, so Linux suspends the drive by a shutdown, not by a power state");
    }
    if (!status.linkAccounts().isEmpty()) {
      lines.add("the link is in " + status.linkState().label());
    }
    if (!status.powered()) {
      lines.add("the drive has no power");
    } else if (status.controller() != ControllerState.READY) {
      lines.add("the controller is " + Names.of(status.controller()));
    }
    if (status.hiddenStates() > 0) {
      lines.add("power limit: " + StatusText.powerLimit(status));
    }
    status.faults().stream()
        .filter(fault -> fault.firings() > 0)
        .forEach(fault -> lines.add("fault " + StatusText.fault(fault)));
  }

  private void addTimePerState() {
    List<String> parts = new ArrayList<>();
    List<DriveStatus.Account> accounts = now.status().accounts();
    for (int i = 0; i < accounts.size(); i++) {
      int index = i;
      long nanos = since.growth(now, moment -> moment.status().accounts().get(index).nanos());
      if (nanos > 0) {
        parts.add(accounts.get(i).name() + " " + Units.formatNanos(nanos));
      }
    }
    if (!parts.isEmpty()) {
      lines.add("time" + since.phrase() + ": " + String.join(", ", parts));
    }
  }

  private void addEvents(Predicate<EventDescription> wanted) {
    List<EventDescription> events =
        slice.events().stream().map(EventDescription::of).filter(wanted).toList();
    lines.add("events" + since.phrase() + (events.isEmpty() ? ": none of note" : ":"));
    if (slice.lost() > 0) {
      lines.add("  (" + slice.lost() + " earlier events are no longer in the history)");
    }
    int skipped = Math.max(0, events.size() - MOST_EVENTS);
    if (skipped > 0) {
      lines.add("  (" + skipped + " earlier ones; 'drowse ctl events' lists them)");
    }
    events.stream().skip(skipped).forEach(event -> lines.add("  " + event.line()));
  }
}

package drowse.launcher.status;

import drowse.nvme.DriveStatus;
import drowse.nvme.faults.Fault;
import drowse.nvme.faults.Trigger;
import drowse.nvme.registers.ControllerState;
import drowse.nvme.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** Says why a fault never fired, as far as the drive's status shows it. */
final class UnfiredFault {
  private UnfiredFault() {}

  static String why(Fault fault, DriveStatus status) {
    Trigger trigger = fault.trigger();
    List<DriveStatus.Account> states =
        status.accounts().stream().filter(account -> account.name().startsWith("PS")).toList();
    OptionalInt state = trigger.state(states.size());
    if (state.isPresent()) {
      DriveStatus.Account account = states.get(state.getAsInt());
      if (account.entries() == 0 && account.nanos() == 0) {
        return account.name()
            + " was never entered"
            + (status.controller() == ControllerState.READY
                ? apst(trigger, state.getAsInt(), status)
                : deepestReached(trigger, state.getAsInt(), states));
      }
      if (trigger.kind() == Trigger.Kind.LEAVE
          && account.entries() <= 1
          && status.powerState() == state.getAsInt()) {
        return "the drive is still in " + account.name() + "; I/O would make it leave";
      }
    }
    List<String> keys = narrowingKeys(fault);
    return "its trigger did not occur while it was armed"
        + (keys.isEmpty() ? "" : ", or was ruled out by " + String.join(" or ", keys));
  }

  /** After a run the drive is off and has forgotten its APST table, but not where that led. */
  private static String deepestReached(
      Trigger trigger, int wanted, List<DriveStatus.Account> states) {
    int deepest =
        IntStream.range(0, states.size()).filter(n -> states.get(n).entries() > 0).max().orElse(0);
    if (deepest == 0) {
      return ": the drive never left PS0";
    }
    return deepest > wanted
        ? ""
        : ": the drive went no deeper than PS%d; try on=%s:ps%1$d, or a longer idle time"
            .formatted(deepest, Names.of(trigger.kind()));
  }

  private static String apst(Trigger trigger, int wanted, DriveStatus status) {
    if (trigger.by() == Trigger.By.HOST) {
      return "";
    }
    int deepest =
        status.apst().entries().stream()
            .mapToInt(entry -> entry.to() + status.hiddenStates())
            .max()
            .orElse(-1);
    if (!status.apst().enabled() || deepest < 0) {
      return ": APST is off";
    }
    if (deepest < wanted) {
      return ": APST stops at PS%d; try on=%s:ps%1$d".formatted(deepest, Names.of(trigger.kind()));
    }
    return status.apst().entries().stream().anyMatch(e -> e.to() + status.hiddenStates() == wanted)
        ? ": the drive was not idle for long enough; try 'drowse ctl advance 1min'"
        : ": APST does not use it";
  }

  private static List<String> narrowingKeys(Fault fault) {
    List<String> keys = new ArrayList<>();
    if (fault.trigger().by() != Trigger.By.EITHER) {
      keys.add("by=");
    }
    if (fault.trigger().dwellNanos() > 0) {
      keys.add("for=");
    }
    if (fault.trigger().condition() != Trigger.Condition.ALWAYS) {
      keys.add("if=");
    }
    if (fault.odds().skip() > 0) {
      keys.add("after=");
    }
    if (fault.odds().chance() < 1) {
      keys.add("chance=");
    }
    return keys;
  }
}

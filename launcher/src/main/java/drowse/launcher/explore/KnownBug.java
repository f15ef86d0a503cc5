package drowse.launcher.explore;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The bugs of stock Linux that the steps lead to. Each has a built-in scenario of its name. */
enum KnownBug {
  RESTORE_THRESHOLDS("the temperature threshold is not as set"),
  APST_CHANGE_LATE_IN_RESET("the latency limit is not kept|the idle drive is not as before"),
  RESET_DURING_PROBE("kernel: .*|the drive is lost|a step hangs"),
  LAPTOP_ASPM_CHANGE_IN_D3("host rule l1-substate-setup"),
  LAPTOP_ASPM_CHANGE_IN_RESET("host rule early-access-after-(link-down|d3hot)"),
  LAPTOP_RESET_METHOD_IN_RESET("host rule early-access-after-(link-down|d3hot)"),
  LAPTOP_RESCAN_AFTER_D3COLD("host rule early-access-after-link-down");

  private final Pattern symptoms;

  KnownBug(String symptoms) {
    this.symptoms = Pattern.compile(symptoms);
  }

  /** The bug that shows in this way at this step, if one does. */
  static Optional<KnownBug> behind(Symptom symptom, Step step, Machine machine) {
    return Stream.of(values())
        .filter(bug -> bug.symptoms.matcher(symptom.key()).matches())
        .filter(
            bug ->
                bug == RESTORE_THRESHOLDS
                    ? step.has(Action::restarts)
                    : bug.isInvitedBy(step, machine))
        .findFirst();
  }

  boolean isInvitedBy(Step step, Machine machine) {
    boolean changesAspm = step.has(Action.LINK) || step.has(Action.ASPM_POLICY);
    return switch (this) {
      case RESTORE_THRESHOLDS -> step.has(Action.THRESHOLD);
      case APST_CHANGE_LATE_IN_RESET ->
          step.has(Action.LATENCY_LIMIT) && step.has(Action::restarts);
      case RESET_DURING_PROBE ->
          step.has(Action.RESET_CONTROLLER)
              && (step.has(Action.REBIND) || step.has(Action.RESCAN))
              && (step.phase() == null
                  || (step.phase() == Phase.ENABLE
                      && Action.of(step.actions().getLast()) == Action.RESET_CONTROLLER));
      case LAPTOP_ASPM_CHANGE_IN_D3 ->
          machine.has("d3cold")
              && (step.has(Action.RESCAN) || (step.has(Action.REBIND) && changesAspm));
      case LAPTOP_ASPM_CHANGE_IN_RESET ->
          changesAspm
              && (step.has(Action.RESET_BUS)
                  || step.has(Action.RESET_PM)
                  || (step.has(Action.REBIND) && machine.has("d3cold")));
      case LAPTOP_RESET_METHOD_IN_RESET ->
          machine.isLaptop()
              && step.has(Action.RESET_PM)
              && (step.has(Action.RESET_BUS)
                  || step.actions().equals(List.of("reset pm", "reset pm")));
      case LAPTOP_RESCAN_AFTER_D3COLD -> step.has(Action.RESCAN) && machine.has("d3cold");
    };
  }
}

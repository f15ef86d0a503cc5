package drowse.launcher.explore;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** What a step can do. The guest's half of each is in steps.sh. */
enum Action {
  RESET_CONTROLLER("reset controller"),
  RESET_FLR("reset flr"),
  RESET_BUS("reset bus"),
  RESET_PM("reset pm"),
  S2IDLE("suspend s2idle"),
  S3("suspend deep"),
  REBIND("rebind"),
  RESCAN("rescan"),
  STALL("stall"),
  FATAL("fatal"),
  POWER_LOSS("power-loss"),
  RUNTIME_PM("runtime-pm", "auto", "on"),
  LATENCY_LIMIT("latency-limit", "0", "2000", "15000", "100000"),
  ASPM_POLICY("aspm-policy", "default", "performance", "powersave", "powersupersave"),
  LINK(
      "link",
      "l1_aspm 0",
      "l1_aspm 1",
      "l1_1_aspm 0",
      "l1_1_aspm 1",
      "l1_2_aspm 0",
      "l1_2_aspm 1",
      "clkpm 0",
      "clkpm 1"),
  STATE("state", "0", "1", "2"),
  THRESHOLD("threshold", "59850", "69850"),
  IDLE("idle"),
  READ("read"),
  WRITE("write"),
  QUEUED_IO("queued-io");

  private final String verb;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> values;

  Action(String verb, String... values) {
    this.verb = verb;
    this.values = List.of(values);
  }

  /** The action that these words of a step ask for. */
  static Action of(String words) {
    return Stream.of(values())
        .filter(action -> (words + " ").startsWith(action.verb + " "))
        .findAny()
        .orElseThrow();
  }

  String draw(Machine machine, SplittableRandom random) {
    if (this == LINK && !machine.isLaptop()) {
      return verb + " l0s_aspm " + random.nextInt(2);
    }
    return values.isEmpty() ? verb : verb + " " + values.get(random.nextInt(values.size()));
  }

  boolean fits(Machine machine) {
    return switch (this) {
      case RESET_PM -> machine.softReset();
      // On a laptop it would take what the firmware set, which no kernel can know.
      case POWER_LOSS -> !machine.isLaptop();
      default -> true;
    };
  }

  /** Whether the driver may set the controller up afresh. */
  boolean restarts() {
    return compareTo(FATAL) <= 0;
  }

  boolean sleeps() {
    return this == S2IDLE || this == S3;
  }

  /** A fault that meets another restart is one too many for Linux's policy, so it comes first. */
  boolean isFault() {
    return this == STALL || this == FATAL || this == POWER_LOSS;
  }

  /** Two of these at once would leave it open what the kernel was last told. */
  boolean tells() {
    return !values.isEmpty() || this == WRITE || this == QUEUED_IO;
  }
}

package drowse.launcher.scenario;

import drowse.launcher.vm.Outcome;
import drowse.nvme.text.Units;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/**
 * Something that makes a correct kernel fail a scenario.
 *
 * @param mayPass whether another boot may be spared it
 */
record Doubt(String obstacle, boolean mayPass) {
  /** The guest's clock runs on while the host holds it up, and its timeouts with it. */
  private static final Duration HARMFUL_STALL = Duration.ofSeconds(2);

  /**
   * The first that applies to a boot; those that would last come first.
   *
   * @param lacking the options that the script seems to need and the kernel does not have
   */
  static Optional<Doubt> about(Outcome outcome, List<String> lacking) {
    if (outcome.log().ranOutOfMemory()) {
      return Optional.of(new Doubt("the guest ran out of --memory", false));
    }
    if (!lacking.isEmpty()) {
      return Optional.of(new Doubt("the kernel lacks " + String.join(" and ", lacking), false));
    }
    if (outcome.longestStall().compareTo(HARMFUL_STALL) > 0) {
      String stall = Units.formatNanos(outcome.longestStall().toNanos());
      return Optional.of(new Doubt("the host held the guest up for " + stall, true));
    }
    return Optional.empty();
  }
}

package drowse.launcher.scenario;

import drowse.launcher.vm.Outcome;
import drowse.nvme.text.Units;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Something that makes a correct kernel fail a scenario.
 *
 * @param mayPass whether another boot may be spared it
 */
record Doubt(String obstacle, boolean mayPass) {
  /** The guest's clock runs on while the host holds it up, and its timeouts with it. */
  private static final Duration HARMFUL_STALL = Duration.ofSeconds(2);

  /** The shell's words. A path does not count, since a kernel's bug can make a file vanish. */
  private static final Pattern NO_SUCH_PROGRAM =
      Pattern.compile("(?m): line \\d++: ([\\w.+-]++): not found$");

  /**
   * The first that applies to a boot; those that would last come first.
   *
   * @param lacking the options that the script seems to need and the kernel does not have
   * @param output all that the script printed
   */
  static Optional<Doubt> about(Outcome outcome, List<String> lacking, String output) {
    if (outcome.log().ranOutOfMemory()) {
      return Optional.of(new Doubt("the guest ran out of --memory", false));
    }
    if (!lacking.isEmpty()) {
      return Optional.of(new Doubt("the kernel lacks " + String.join(" and ", lacking), false));
    }
    Matcher missing = NO_SUCH_PROGRAM.matcher(output);
    if (missing.find()) {
      return Optional.of(new Doubt("the guest has no program '" + missing.group(1) + "'", false));
    }
    if (outcome.longestStall().compareTo(HARMFUL_STALL) > 0) {
      String stall = Units.formatNanos(outcome.longestStall().toNanos());
      return Optional.of(new Doubt("the host held the guest up for " + stall, true));
    }
    return Optional.empty();
  }
}

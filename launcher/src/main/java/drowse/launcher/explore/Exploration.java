package drowse.launcher.explore;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What the user asked for.
 *
 * @param options DRIVE and GUEST options as words, which win over what is drawn
 * @param steps the most to plan
 * @param shrinkTime for each finding, on top of {@code time}
 * @param repeat gives the command that runs a scenario file under the same options
 */
public record Exploration(
    List<String> options,
    long seed,
    Duration time,
    long steps,
    Duration shrinkTime,
    int jobs,
    Path results,
    UnaryOperator<String> repeat) {
  private static final String PLATFORM = "--platform";

  /** The user's choice, which the steps must suit. */
  @Nullable String platform() {
    for (int i = 0; i < options.size(); i++) {
      if (options.get(i).equals(PLATFORM)) {
        return options.get(i + 1);
      } else if (options.get(i).startsWith(PLATFORM + "=")) {
        return options.get(i).substring(PLATFORM.length() + 1);
      }
    }
    return null;
  }
}

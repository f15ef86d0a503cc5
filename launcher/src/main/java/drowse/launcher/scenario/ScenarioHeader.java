package drowse.launcher.scenario;

import drowse.launcher.BadInputException;
import drowse.nvme.events.HostRule;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the comments at the top of a scenario ask for.
 *
 * @param description the first comment that is not a setting
 * @param options its DRIVE and GUEST settings, as words such as {@code --timeout=1m}
 * @param warnings kernel warnings that must appear
 * @param rules host rules that must be broken
 * @param knownFailure the kernel bug that makes it fail, if one is known
 * @param symptoms how that bug shows; if there are none, any failure may be its doing
 */
public record ScenarioHeader(
    String description,
    List<String> options,
    List<Pattern> warnings,
    List<HostRule> rules,
    @Nullable String knownFailure,
    List<Pattern> symptoms) {

  /** Throws {@link BadInputException} with the source, the line and the cause. */
  static ScenarioHeader parse(String text, String source) {
    HeaderReader reader = new HeaderReader();
    int number = 0;
    for (String line : text.lines().toList()) {
      number++;
      try {
        reader.read(line);
      } catch (IllegalArgumentException | BadInputException e) {
        throw new BadInputException(source + ":" + number + ": " + e.getMessage(), e);
      }
    }
    ScenarioHeader header = reader.header();
    if (header.knownFailure == null && !header.symptoms.isEmpty()) {
      throw new BadInputException(source + ": 'known-symptom' needs a 'known-failure'");
    }
    return header;
  }

  /** The same with one more option, which its own win over. */
  ScenarioHeader startingWith(String option) {
    List<String> all = Stream.concat(Stream.of(option), options.stream()).toList();
    return new ScenarioHeader(description, all, warnings, rules, knownFailure, symptoms);
  }

  /** Whether the known kernel bug accounts for this failure. */
  boolean excuses(Failure failure) {
    return knownFailure != null
        && (symptoms.isEmpty()
            || symptoms.stream().anyMatch(symptom -> symptom.matcher(failure.text()).find()));
  }
}

package drowse.launcher.explore;

import drowse.launcher.scenario.Failure;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * How a boot failed.
 *
 * @param key the same for failures that count as one finding
 * @param text one line, for the user
 */
record Symptom(String key, String text) {
  /** The checks in settle.sh that only stop the steps, for a failure that the host describes. */
  private static final Pattern POINTER =
      Pattern.compile("(the kernel made a report|the host broke a rule):.*");

  private static final int LONGEST_NAME = 60;

  /** A kernel report is nearest the cause; else it is what went wrong first. */
  static Symptom of(List<Failure> failures) {
    Failure chief =
        failures.stream()
            .filter(failure -> failure.kind() == Failure.Kind.KERNEL_REPORT)
            .findFirst()
            .or(
                () ->
                    failures.stream()
                        .filter(failure -> !POINTER.matcher(failure.text()).matches())
                        .findFirst())
            .orElse(failures.getFirst());
    String key =
        switch (chief.kind()) {
          case ASSERTION, HOST_RULE -> chief.text().replaceFirst("(?s)[:\n].*", "");
          default -> chief.key().replaceFirst("(?s) at line N .*", "");
        };
    return new Symptom(key, chief.text().lines().findFirst().orElse("").replaceAll("\\p{Cc}", "?"));
  }

  /** Fit for a folder. */
  String name() {
    String words =
        key.replaceAll("^the |\\b(N|CPU|PID)\\b|\\S*/(?=\\w+\\.c)", "")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9_]+", "-");
    return ("explore-" + words.substring(0, Math.min(words.length(), LONGEST_NAME)))
        .replaceAll("-+", "-")
        .replaceFirst("-$", "");
  }
}

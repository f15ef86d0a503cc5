package drowse.launcher.explore;

import drowse.launcher.scenario.Failure;
import java.util.List;
import java.util.Locale;

/**
 * How a boot failed.
 *
 * @param key the same for failures that count as one finding
 * @param text one line, for the user
 */
record Symptom(String key, String text) {
  /** A report or a broken rule is nearer the cause than the check that it goes on to fail. */
  private static final List<Failure.Kind> TELLING =
      List.of(Failure.Kind.KERNEL_REPORT, Failure.Kind.HOST_RULE, Failure.Kind.GUEST_DIED);

  private static final int LONGEST_NAME = 60;

  static Symptom of(List<Failure> failures) {
    Failure chief =
        TELLING.stream()
            .flatMap(kind -> failures.stream().filter(failure -> failure.kind() == kind))
            .findFirst()
            .orElse(failures.getFirst());
    String key =
        switch (chief.kind()) {
          case ASSERTION, HOST_RULE -> chief.text().replaceFirst("(?s):.*", "");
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

package drowse.launcher.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The drive and the computer of one boot.
 *
 * @param platform as for {@code --platform}
 * @param settings the other lines of the scenario's header
 * @param profile the drive's TOML
 */
record Machine(
    String platform, List<String> settings, String profile, boolean hostMemory, boolean softReset) {
  static final String PROFILE = "profile.toml";

  static final List<String> PLATFORMS =
      List.of(
          "plain",
          "plain",
          "laptop",
          "laptop,d3cold",
          "laptop,storage-d3",
          "laptop,d3cold,storage-d3",
          "laptop,aspm=l1");

  private static final List<Boolean> MOSTLY = List.of(true, true, false);

  /** Enough for the guest to name a step that hangs, before the scenario times out. */
  private static final int SPARE_SECONDS = 120;

  private static final int SECONDS_PER_STEP = 10;

  /** What gives the driver more to do is on two times in three. */
  static Machine draw(Decks decks, @Nullable String givenPlatform) {
    String platform = Objects.requireNonNullElse(givenPlatform, decks.deal("platform", PLATFORMS));
    boolean hostMemory = decks.deal("host memory", MOSTLY);
    boolean softReset = !decks.deal("no soft reset", MOSTLY);
    String profile =
        """
        format = 1
        extends = "laptop"
        [ps3]
        exit-latency = "%s"
        [ps4]
        exit-latency = "%s"
        [pcie]
        no-soft-reset = %s
        [timing]
        start-up = "%s"
        shutdown = "%s"
        [capabilities]
        shadow-doorbells = %s
        """
            .formatted(
                decks.deal("PS3", List.of("500 us", "1.2 ms", "5 ms")),
                decks.deal("PS4", List.of("8 ms", "12 ms", "44 ms")),
                !softReset,
                decks.deal("start-up", List.of("10 ms", "100 ms")),
                decks.deal("shutdown", List.of("10 ms", "50 ms", "200 ms")),
                decks.deal("shadow doorbells", MOSTLY));
    if (hostMemory) {
      profile += "[storage]\nhost-memory-preferred = \"8 MiB\"\nhost-memory-minimum = \"2 MiB\"\n";
    }
    List<String> settings =
        new ArrayList<>(
            List.of("cpus: " + decks.deal("cpus", List.of(1, 2)), "cache-loss: random"));
    // After an oops a step would only hang until its time is over.
    settings.add("append: oops=panic" + (hostMemory ? " init_on_free=1" : ""));
    return new Machine(platform, List.copyOf(settings), profile, hostMemory, softReset);
  }

  boolean isLaptop() {
    return has("laptop");
  }

  boolean has(String platformOption) {
    return List.of(platform.split(",")).contains(platformOption);
  }

  /** An ordinary scenario, which wants {@link #profile} beside it. The remarks are a line each. */
  String scenario(List<Step> steps, String description, String remark) {
    List<String> lines = new ArrayList<>(List.of("#!/bin/sh", "# " + description, "# " + remark));
    lines.add("# profile: " + PROFILE);
    lines.add("# platform: " + platform);
    settings.forEach(setting -> lines.add("# " + setting));
    if (steps.stream().anyMatch(step -> step.has(Action.QUEUED_IO))) {
      lines.add("# tools: fio");
    }
    lines.add("# timeout: " + (SPARE_SECONDS + SECONDS_PER_STEP * steps.size()) + "s");
    lines.add("set -e");
    steps.forEach(step -> lines.add(step.line()));
    return String.join("\n", lines) + "\n";
  }
}

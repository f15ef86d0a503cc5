package drowse.launcher.explore;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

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

  /** Enough for the guest to name a step that hangs, before the scenario times out. */
  private static final int SPARE_SECONDS = 120;

  private static final int SECONDS_PER_STEP = 10;

  /** What gives the driver more to do is on three times in four. */
  static Machine draw(SplittableRandom random, String platform) {
    boolean hostMemory = random.nextInt(4) > 0;
    boolean softReset = random.nextInt(3) == 0;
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
                pick(random, List.of("500 us", "1.2 ms", "5 ms")),
                pick(random, List.of("8 ms", "12 ms", "44 ms")),
                !softReset,
                pick(random, List.of("10 ms", "100 ms")),
                pick(random, List.of("10 ms", "50 ms", "200 ms")),
                random.nextInt(4) > 0);
    if (hostMemory) {
      profile += "[storage]\nhost-memory-preferred = \"8 MiB\"\nhost-memory-minimum = \"2 MiB\"\n";
    }
    List<String> settings =
        new ArrayList<>(List.of("cpus: " + random.nextInt(1, 3), "cache-loss: random"));
    if (hostMemory) {
      settings.add("append: init_on_free=1");
    }
    return new Machine(platform, List.copyOf(settings), profile, hostMemory, softReset);
  }

  static <T> T pick(SplittableRandom random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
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

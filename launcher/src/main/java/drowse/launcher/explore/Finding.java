package drowse.launcher.explore;

import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.host.Interruption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** A new way to fail. Its folder always has the shortest steps that were seen to fail so. */
final class Finding {
  private static final int RATE_RUNS = 5;

  /** Not all of them, since tracing changes the timing and may hide a race. */
  private static final int RUNS_WITH_CALLERS = 3;

  private final Exploration exploration;
  private final Station station;
  private final Machine machine;
  private final Path folder;
  private Symptom symptom;
  private List<Step> steps;
  private int runs;
  private int failures;

  /** Saves the station's last run, which must be {@code boot}. */
  Finding(Exploration exploration, Station station, Machine machine, Boot boot, Path folder) {
    this.exploration = exploration;
    this.station = station;
    this.machine = machine;
    this.folder = folder;
    symptom = boot.symptom().orElseThrow();
    steps = boot.begun();
    save(true);
  }

  /** No guest is started once the time is over. The last third of it is kept for the rate. */
  void shrink() {
    long start = System.nanoTime();
    long nanos = exploration.shrinkTime().toNanos();
    var _ = Shrinker.shrink(steps, this::failsAfter, () -> hasTime(start, nanos / 3 * 2));
    boolean wantsCallers = true;
    while (runs < RATE_RUNS && hasTime(start, nanos)) {
      boolean traced = wantsCallers && runs < RUNS_WITH_CALLERS;
      Boot boot = traced ? station.runWithCallers(machine, steps) : station.run(machine, steps);
      boolean failed = failedAlike(boot);
      wantsCallers = traced && boot.wasTested() && !failed;
      if (boot.wasTested()) {
        runs++;
        failures += failed ? 1 : 0;
        save(traced && failed);
      }
    }
  }

  List<String> describe() {
    List<String> lines = new ArrayList<>(List.of("new: " + symptom.text()));
    steps.forEach(step -> lines.add("    " + step.line()));
    lines.add("  " + rate());
    lines.add("  repeat: " + exploration.repeat().apply(Station.scenarioIn(folder).toString()));
    return lines;
  }

  private OptionalInt failsAfter(List<Step> candidate) {
    Boot boot = station.run(machine, candidate);
    if (!failedAlike(boot)) {
      return OptionalInt.empty();
    }
    symptom = boot.symptom().orElseThrow();
    steps = boot.begun();
    save(true);
    return OptionalInt.of(steps.size());
  }

  /** Shrinking must not slip into a known bug that has the same symptom. */
  private boolean failedAlike(Boot boot) {
    return boot.symptom()
        .filter(other -> other.key().equals(symptom.key()))
        .filter(other -> KnownBug.behind(other, boot.begun().getLast(), machine).isEmpty())
        .isPresent();
  }

  private String rate() {
    return runs == 0
        ? "It has not been run again."
        : "It failed %d of %d further runs.".formatted(failures, runs);
  }

  private void save(boolean withEvidence) {
    try {
      if (withEvidence) {
        station.keep(folder);
      }
      String description =
          "Seed %d of drowse explore found \"%s\"".formatted(exploration.seed(), symptom.text());
      Files.writeString(Station.scenarioIn(folder), machine.scenario(steps, description, rate()));
    } catch (IOException e) {
      throw new CannotRunException(
          "cannot save the finding \"%s\" in %s: %s"
              .formatted(symptom.text(), folder, IoErrors.reason(e)),
          e);
    }
  }

  private static boolean hasTime(long start, long nanos) {
    return System.nanoTime() - start < nanos && !Interruption.happened();
  }
}

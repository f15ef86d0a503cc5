package drowse.launcher.explore;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.ExitCode;
import drowse.launcher.host.Interruption;
import drowse.launcher.scenario.Verdict;
import drowse.nvme.text.Names;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs drawn steps in guest after guest until the time is over, and keeps count. */
public final class Explorer {
  /** Boots start short, to see many machines soon, and grow, since each costs some five steps. */
  private static final int FIRST_BOOT = 20;

  private static final int GROWTH = 5;

  /** A result has the last 100 lines of output. */
  private static final int LONGEST_BOOT = 80;

  private static final int SHORTEST_BOOT = 5;
  private static final int MOST_UNTESTED_IN_A_ROW = 3;

  private final Exploration exploration;
  private final Consumer<String> out;
  private final Consumer<String> messages;
  private final Generator generator;
  private final Coverage coverage = new Coverage();
  private final long start = System.nanoTime();
  private final Map<String, Path> folders = new LinkedHashMap<>();
  private final Map<Path, Integer> sightings = new LinkedHashMap<>();
  private final Set<KnownBug> known = EnumSet.noneOf(KnownBug.class);
  private long stepsTaken;
  private long steps;
  private long refused;
  private int boots;
  private int untested;
  private @Nullable RuntimeException trouble;

  public Explorer(Exploration exploration, Consumer<String> out, Consumer<String> messages) {
    this.exploration = exploration;
    this.out = out;
    this.messages = messages;
    generator = new Generator(exploration.seed(), exploration.platform());
  }

  /** Returns the exit code. */
  public int run() {
    try (ExecutorService pool = Executors.newFixedThreadPool(exploration.jobs())) {
      for (int job = 0; job < exploration.jobs(); job++) {
        pool.execute(this::work);
      }
    }
    return conclude();
  }

  private void work() {
    try (Station station = new Station(exploration, messages)) {
      long end = start + exploration.time().toNanos();
      for (int length = takeSteps(end); length > 0; length = takeSteps(end)) {
        Generator.Plan plan = generator.next(length);
        Boot boot = station.run(plan.machine(), plan.steps());
        Optional<Path> folder = count(plan.machine(), boot);
        if (folder.isPresent()) {
          long found = System.nanoTime();
          Finding finding = new Finding(exploration, station, plan.machine(), boot, folder.get());
          finding.shrink();
          out.accept(String.join("\n", finding.describe()));
          end += System.nanoTime() - found;
        }
      }
    } catch (RuntimeException e) {
      synchronized (this) {
        trouble = e;
      }
    }
  }

  /** The length of the next boot, at a step a second; 0 if there is to be none. */
  private synchronized int takeSteps(long end) {
    long left = end - System.nanoTime();
    if ((left <= 0 && stepsTaken > 0) || trouble != null || Interruption.happened()) {
      return 0;
    }
    int longest = Math.min(LONGEST_BOOT, FIRST_BOOT + GROWTH * boots);
    int length =
        (int)
            Math.min(
                Math.clamp(Duration.ofNanos(left).toSeconds(), SHORTEST_BOOT, longest),
                exploration.steps() - stepsTaken);
    stepsTaken += length;
    return length;
  }

  /** Returns the folder for the boot's failure, if that is new. */
  private synchronized Optional<Path> count(Machine machine, Boot boot) {
    steps += boot.passed();
    refused += boot.refused();
    boot.held().forEach(coverage::add);
    if (!boot.wasTested()) {
      noteUntested(boot.verdict());
      return Optional.empty();
    }
    boots++;
    untested = 0;
    generator.takeBack(boot.steps().subList(boot.begun().size(), boot.steps().size()));
    Optional<Path> folder =
        boot.symptom().flatMap(symptom -> group(symptom, boot.begun().getLast(), machine));
    say(totals());
    return folder;
  }

  private void noteUntested(Verdict verdict) {
    if (Interruption.happened()) {
      return;
    }
    String cause =
        verdict.failures().isEmpty() ? verdict.remark() : verdict.failures().getFirst().text();
    if (verdict.kind() == Verdict.Kind.BAD_FILE) {
      throw new BadInputException(cause);
    }
    if (++untested == MOST_UNTESTED_IN_A_ROW) {
      throw new CannotRunException(cause);
    }
    say(cause);
  }

  private Optional<Path> group(Symptom symptom, Step last, Machine machine) {
    Optional<KnownBug> bug = KnownBug.behind(symptom, last, machine);
    if (bug.isPresent()) {
      generator.avoid(bug.get());
      if (known.add(bug.get())) {
        say("known: %s; see: drowse test %s".formatted(symptom.key(), Names.of(bug.get())));
      }
      return Optional.empty();
    }
    Path folder = folders.computeIfAbsent(symptom.key(), _ -> freeFolder(symptom.name()));
    if (sightings.merge(folder, 1, Integer::sum) > 1) {
      say("again: " + symptom.key() + ", at " + last.line());
      return Optional.empty();
    }
    say("found: " + symptom.text() + "; shrinking it in " + folder);
    return Optional.of(folder);
  }

  /** What an earlier exploration found is left as it is. */
  private Path freeFolder(String name) {
    Path folder = exploration.results().resolve(name);
    for (int copy = 2; Files.exists(folder) || sightings.containsKey(folder); copy++) {
      folder = exploration.results().resolve(name + "-" + copy);
    }
    return folder;
  }

  private synchronized int conclude() {
    out.accept("Actions begun while the driver was held, by its phase:");
    coverage.table().forEach(out);
    known.forEach(bug -> out.accept("known: " + Names.of(bug)));
    sightings.forEach(
        (folder, count) ->
            out.accept(
                "new: %s (in %d of the boots)".formatted(Station.scenarioIn(folder), count)));
    out.accept("Totals: " + totals());
    if (trouble != null) {
      if (sightings.isEmpty()) {
        throw trouble;
      }
      messages.accept(String.valueOf(trouble.getMessage()));
    }
    return !sightings.isEmpty() ? ExitCode.FAILED : boots == 0 ? ExitCode.CANNOT_RUN : ExitCode.OK;
  }

  private String totals() {
    return "boots %d, steps %d (%d with a refusal), %s, new %d, known %d"
        .formatted(boots, steps, refused, coverage.total(), sightings.size(), known.size());
  }

  private void say(String text) {
    Duration time = Duration.ofNanos(System.nanoTime() - start);
    out.accept("[%d:%02d] %s".formatted(time.toMinutes(), time.toSecondsPart(), text));
  }
}

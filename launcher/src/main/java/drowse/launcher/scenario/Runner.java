package drowse.launcher.scenario;

import drowse.launcher.BadInputException;
import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.host.Interruption;
import drowse.launcher.kernel.KernelFeature;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Runs scenarios, each in a fresh guest, under the options that they have in common. */
public final class Runner {
  private final List<String> options;
  private final Path results;
  private final UnaryOperator<String> repeat;
  private final Consumer<String> messages;
  private final Map<List<String>, Guest> guestsByTools = new HashMap<>();

  /**
   * Makes a runner, and fetches nothing yet.
   *
   * @param options DRIVE and GUEST options as words; they win over a header's, and join its lists
   * @param results where failures leave their files
   * @param repeat gives the command that runs again the scenario that an argument selects
   */
  public Runner(
      List<String> options, Path results, UnaryOperator<String> repeat, Consumer<String> messages) {
    this.options = List.copyOf(options);
    this.results = results;
    this.repeat = repeat;
    this.messages = messages;
  }

  /** Works out a scenario's settings, or throws {@link BadInputException}. */
  public Trial plan(Scenario scenario) {
    RunOptions all =
        RunOptions.parse(Stream.concat(scenario.options().stream(), options.stream()).toList());
    GuestSettings guest = all.guest().withToolsNamedIn(scenario.text());
    return new Trial(scenario, all.drive(), guest, repeat.apply(scenario.argument()));
  }

  /** What a guest with these settings boots from, fetched on first use. */
  public synchronized Guest guest(GuestSettings settings) {
    return guestsByTools.computeIfAbsent(
        settings.tools(), _ -> fitToJudge(Guest.prepare(settings, messages)));
  }

  /** Fetches and checks all that the scenario needs, and returns the work of running it. */
  public Supplier<Result> prepare(Scenario scenario) {
    Trial trial = plan(scenario);
    Guest guest = guest(trial.settings());
    Evidence evidence = new Evidence(results.resolve(Scenario.fileName(scenario.name())));
    return () -> trial.run(guest, evidence, text -> messages.accept(scenario.name() + ": " + text));
  }

  /**
   * The same for a file. A bad one is a result, so that the others still run, and a built-in one
   * that needs a module is skipped on a kernel without it.
   */
  public Supplier<Result> prepare(ScenarioFile file) {
    try {
      Scenario scenario = file.read();
      Optional<String> lack =
          file.builtIn()
              ? Guest.missingTool(
                  guest(RunOptions.parse(options).guest()).kernel(),
                  plan(scenario).settings().tools())
              : Optional.empty();
      return lack.isPresent()
          ? () -> Result.of(file.name(), Verdict.skipped(lack.get()))
          : prepare(scenario);
    } catch (BadInputException e) {
      return () -> Result.of(file.name(), Verdict.refused(e));
    }
  }

  /**
   * Runs up to {@code jobs} tasks at once, and passes their results on in order. No more are
   * started after Ctrl-C, or once the listener has returned false or thrown.
   */
  public static void run(List<Supplier<Result>> tasks, int jobs, Predicate<Result> listener) {
    AtomicBoolean wanted = new AtomicBoolean(true);
    try (ExecutorService pool = Executors.newFixedThreadPool(jobs)) {
      List<CompletableFuture<Optional<Result>>> pending = new ArrayList<>();
      for (Supplier<Result> task : tasks) {
        pending.add(
            CompletableFuture.supplyAsync(
                () ->
                    wanted.get() && !Interruption.happened()
                        ? Optional.of(task.get())
                        : Optional.empty(),
                pool));
      }
      try {
        for (CompletableFuture<Optional<Result>> next : pending) {
          Optional<Result> result = next.join();
          if (result.isPresent() && !listener.test(result.get())) {
            wanted.set(false);
          }
        }
      } finally {
        wanted.set(false);
      }
    }
  }

  private static Guest fitToJudge(Guest guest) {
    Guest.require(guest.kernel(), KernelFeature.VERDICT);
    return guest;
  }
}

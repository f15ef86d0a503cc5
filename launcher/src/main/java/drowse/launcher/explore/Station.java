package drowse.launcher.explore;

import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.host.Folders;
import drowse.launcher.qemu.Workspace;
import drowse.launcher.scenario.Runner;
import drowse.launcher.scenario.Scenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Where one job runs its steps, and from where it saves a failure's files. */
final class Station implements AutoCloseable {
  private static final String NAME = "explore";
  private static final String SCENARIO = "scenario.sh";
  private static final String VERDICT = "verdict.txt";

  private final Workspace workspace = Workspace.create();
  private final Exploration exploration;
  private final Runner runner;
  private final Runner tracingRunner;

  Station(Exploration exploration, Consumer<String> messages) {
    this.exploration = exploration;
    runner = new Runner(exploration.options(), workspace.folder(), exploration.repeat(), messages);
    List<String> tracing =
        Stream.concat(exploration.options().stream(), Stream.of("--trace-callers")).toList();
    tracingRunner = new Runner(tracing, workspace.folder(), exploration.repeat(), messages);
  }

  Boot run(Machine machine, List<Step> steps) {
    return run(runner, machine, steps);
  }

  /** Nothing is tested if the kernel cannot name callers. */
  Boot runWithCallers(Machine machine, List<Step> steps) {
    return run(tracingRunner, machine, steps);
  }

  private Boot run(Runner chosen, Machine machine, List<Step> steps) {
    try {
      Files.writeString(workspace.folder().resolve(Machine.PROFILE), machine.profile());
    } catch (IOException e) {
      throw new CannotRunException("cannot write a profile: " + IoErrors.reason(e), e);
    }
    String text = machine.scenario(steps, "Steps to explore.", "They have not failed yet.");
    return Boot.of(steps, chosen.prepare(Scenario.of(NAME, NAME, workspace.folder(), text)).get());
  }

  /**
   * Copies the files of the last run, which failed, as if they were the folder's own scenario's.
   */
  void keep(Path folder) throws IOException {
    Files.createDirectories(folder);
    for (Path file : Folders.list(workspace.folder().resolve(NAME))) {
      Files.copy(file, folder.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
    }
    UnaryOperator<String> repeat = exploration.repeat();
    String verdict = Files.readString(folder.resolve(VERDICT));
    Files.writeString(
        folder.resolve(VERDICT),
        verdict.replace(repeat.apply(NAME), repeat.apply(scenarioIn(folder).toString())));
  }

  static Path scenarioIn(Path folder) {
    return folder.resolve(SCENARIO);
  }

  @Override
  public void close() {
    workspace.close();
  }
}

package drowse.launcher.cli;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.ExitCode;
import drowse.launcher.IoErrors;
import drowse.launcher.host.CommandLines;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;

/** The entry point: picks the command, and turns failures into a message and an exit code. */
@Command(
    name = "drowse",
    description = "An emulated NVMe drive whose power management is real.",
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    scope = ScopeType.INHERIT)
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          RunCommand.class,
          TestCommand.class,
          CompareCommand.class,
          ExploreCommand.class,
          ServeCommand.class,
          DoctorCommand.class,
          CtlCommand.class,
          ProfileCommand.class,
          ReportCommand.class);

  private Main() {}

  public static void main(String[] arguments) {
    int code = ExitCode.CANNOT_RUN;
    try {
      StandardOutput out = new StandardOutput(new FileOutputStream(FileDescriptor.out));
      System.setOut(new PrintStream(out, true, System.out.charset()));
      code = out.exitCode(execute(arguments), RunCommand::say);
    } catch (RuntimeException | Error failure) {
      // Left to the JVM, a want of memory or threads would give 1, which blames the kernel.
      code = report(failure, new PrintWriter(System.err, true, System.err.charset()));
    } finally {
      System.exit(code);
    }
  }

  private static int execute(String[] arguments) {
    HeapKeeper.start();
    // Building the other commands' options would only slow the start.
    String first = arguments.length == 0 ? "" : arguments[0];
    List<Class<?>> named =
        COMMANDS.stream()
            .filter(command -> command.getAnnotation(Command.class).name().equals(first))
            .toList();
    return commandLineOf(named.isEmpty() ? COMMANDS : named).execute(arguments);
  }

  /** The whole command line, for tests and the generated manual. */
  public static CommandLine commandLine() {
    return commandLineOf(COMMANDS);
  }

  private static CommandLine commandLineOf(List<Class<?>> commands) {
    CommandLine line = new CommandLine(new Main());
    // Given a bare class, picocli would skip the command's model transformer.
    commands.forEach(command -> line.addSubcommand(new CommandLine(command)));
    return CommandLines.configure(line)
        .setExitCodeExceptionMapper(_ -> ExitCode.CANNOT_RUN)
        .setParameterExceptionHandler((failure, _) -> reportUsage(failure))
        .setExecutionExceptionHandler((failure, command, _) -> report(failure, command.getErr()));
  }

  private static int reportUsage(ParameterException failure) {
    CommandLine command = failure.getCommandLine();
    PrintWriter err = command.getErr();
    Optional<BadInputException> badValue = CommandLines.badValue(failure);
    if (badValue.isPresent()) {
      return report(badValue.get(), err);
    }
    err.println("drowse: " + failure.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(failure, err);
    err.println("Try '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return ExitCode.BAD_INPUT;
  }

  static int report(Throwable failure, PrintWriter err) {
    boolean expected =
        failure instanceof BadInputException || failure instanceof CannotRunException;
    err.println("drowse: " + (expected ? failure.getMessage() : failure));
    if (System.getenv("DROWSE_DEBUG") != null) {
      failure.printStackTrace(err);
    }
    return failure instanceof BadInputException && !IoErrors.isShortage(failure)
        ? ExitCode.BAD_INPUT
        : ExitCode.CANNOT_RUN;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"drowse " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}

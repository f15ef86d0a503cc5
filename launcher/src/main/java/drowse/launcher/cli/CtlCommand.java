package drowse.launcher.cli;

import drowse.launcher.BadInputException;
import drowse.launcher.control.ControlClient;
import drowse.launcher.control.Controls;
import drowse.launcher.control.Reply;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Carries a verb to a running drive, which does all the parsing. */
@Command(
    name = "ctl",
    description = "Look at or disturb a running drive.",
    modelTransformer = CtlCommand.PassOptionsOn.class)
final class CtlCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Option(
      names = "--control",
      paramLabel = "PATH",
      defaultValue = "${env:DROWSE_CONTROL}",
      description = "The socket given to 'serve --control'. Default: $DROWSE_CONTROL.")
  private @Nullable Path socket;

  @Parameters(paramLabel = "VERB", arity = "1..*", description = "A verb and its arguments.")
  private List<String> words;

  @Override
  public Integer call() {
    Reply reply = Controls.withoutDrive(words).orElseGet(this::send);
    spec.commandLine().getOut().append(reply.out()).flush();
    spec.commandLine().getErr().append(reply.err()).flush();
    return reply.exitCode();
  }

  private Reply send() {
    if (socket == null || socket.toString().isEmpty()) {
      throw new BadInputException("which drive? Give --control PATH or set DROWSE_CONTROL");
    }
    return ControlClient.send(socket, words);
  }

  /** Lists the verbs, and leaves their options, and values such as -5C, among the words. */
  static final class PassOptionsOn implements IModelTransformer {
    @Override
    public CommandSpec transform(CommandSpec spec) {
      spec.usageMessage().footer("", Controls.verbs());
      spec.parser()
          .unmatchedOptionsArePositionalParams(true)
          .posixClusteredShortOptionsAllowed(false);
      return spec;
    }
  }
}

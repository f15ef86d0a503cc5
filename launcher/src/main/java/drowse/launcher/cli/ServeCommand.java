package drowse.launcher.cli;

import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.ExitCode;
import drowse.launcher.board.Board;
import drowse.launcher.drive.DriveOptions;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.guest.GuestOptions;
import drowse.launcher.host.CommandLines;
import drowse.launcher.host.Programs;
import drowse.launcher.qemu.QemuArguments;
import drowse.launcher.qemu.Recipe;
import drowse.launcher.vm.SleepFollower;
import drowse.nvme.text.Names;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code drowse serve}. */
@Command(
    name = "serve",
    sortOptions = false,
    description = "Serve a drive for your own QEMU, whose arguments it prints, until interrupted.")
final class ServeCommand implements Callable<Integer> {
  private static final long USUAL_MEBIBYTES = 1024;

  /** A start or an end that hangs, as on a pipe that nobody reads, must not outlast a signal. */
  private static final Duration EXIT_PATIENCE = Duration.ofSeconds(60);

  @Spec private CommandSpec spec;

  @Option(
      names = "--socket",
      paramLabel = "PATH",
      required = true,
      description = "The vfio-user socket to listen on.")
  private Path socket;

  @Option(names = "--control", paramLabel = "PATH", description = "A socket for 'drowse ctl'.")
  private @Nullable Path control;

  @Option(
      names = "--form",
      converter = Form.class,
      paramLabel = "machine|port|device|virtme-ng|libvirt",
      description =
          "What to print: QEMU's arguments for a whole machine (the default), for a port and the drive, or for the drive alone; vng's options; or libvirt's XML.")
  private Recipe form = Recipe.MACHINE;

  @Option(
      names = "--memory",
      converter = GuestOptions.Memory.class,
      paramLabel = "SIZE",
      description = "The guest's RAM in what is printed. Default: 1G.")
  private long mebibytes = USUAL_MEBIBYTES;

  @Option(
      names = "--allow-user",
      paramLabel = "NAME|UID",
      description = "Also serve a QEMU that runs as this user, who then has the drive's data.")
  private @Nullable String allowedUser;

  @Option(
      names = "--qmp",
      paramLabel = "PATH",
      description = "A QMP socket on which QEMU listens, so that the drive loses its power in S3.")
  private @Nullable Path qmp;

  @Mixin private DriveOptions drive;

  @Override
  public Integer call() {
    DriveSettings settings = drive.settings();
    CompletableFuture<Void> signalled = new CompletableFuture<>();
    CompletableFuture<Integer> exitCode = new CompletableFuture<>();
    // A signal is the way to end a server, so the exit code is the outcome, not 128 + the signal.
    Thread hook =
        new Thread(
            () -> {
              signalled.complete(null);
              Runtime.getRuntime()
                  .halt(
                      exitCode
                          .completeOnTimeout(
                              ExitCode.CANNOT_RUN, EXIT_PATIENCE.toSeconds(), TimeUnit.SECONDS)
                          .join());
            });
    Runtime.getRuntime().addShutdownHook(hook);
    try {
      serve(settings, signalled);
      exitCode.complete(ExitCode.OK);
    } catch (RuntimeException failure) {
      exitCode.complete(Main.report(failure, spec.commandLine().getErr()));
    } finally {
      exitCode.complete(ExitCode.CANNOT_RUN);
      remove(hook);
    }
    return exitCode.join();
  }

  private void serve(DriveSettings settings, CompletableFuture<Void> signalled) {
    String recipe = form.text(settings.platform(), Board.sockets(settings, socket), mebibytes);
    OptionalLong guest =
        allowedUser == null ? OptionalLong.empty() : OptionalLong.of(userId(allowedUser));
    Board running = Board.start(settings, socket, control, this::tell);
    try (running) {
      guest.ifPresent(running::admit);
      if (qmp != null) {
        SleepFollower.start(qmp, running, this::tell);
      }
      tell("serving " + settings.profile().name() + " on " + socket + "; QEMU's arguments are:");
      PrintWriter out = spec.commandLine().getOut();
      out.println(recipe);
      out.flush();
      if (System.out.checkError()) {
        throw new CannotRunException("QEMU's arguments did not reach anyone");
      }
      if (running.sockets().stream().anyMatch(QemuArguments::needsFolder)) {
        tell("start QEMU in this folder: the socket's full path is too long to connect to");
      }
      CompletableFuture.anyOf(signalled, running.stopped()).join();
    } catch (CompletionException death) {
      throw new CannotRunException("the drive died: " + death.getCause(), death);
    }
    spec.commandLine().getErr().append(running.summary()).flush();
  }

  private static long userId(String user) {
    try {
      return Long.parseLong(
          user.matches("\\d{1,10}")
              ? user
              : String.join("", Programs.lines(List.of("id", "-u", "--", user))));
    } catch (IOException | NumberFormatException e) {
      throw new BadInputException("--allow-user: there is no user '" + user + "'", e);
    }
  }

  private void tell(String message) {
    spec.commandLine().getErr().println("drowse: " + message);
  }

  private static void remove(Thread hook) {
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException _) {
      // It is running, and ends the process.
    }
  }

  static final class Form implements ITypeConverter<Recipe> {
    @Override
    public Recipe convert(String text) {
      return CommandLines.convert(
          "--form: ", text, name -> Names.parse(Recipe.class, "form", name));
    }
  }
}

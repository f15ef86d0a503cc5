package drowse.launcher.compare;

import drowse.launcher.CannotRunException;
import drowse.launcher.guest.Guest;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.guest.Job;
import drowse.launcher.host.Interruption;
import drowse.launcher.host.TextFiles;
import drowse.launcher.qemu.Workspace;
import drowse.launcher.vm.AttachedBoard;
import drowse.launcher.vm.Outcome;
import drowse.launcher.vm.Streams;
import drowse.launcher.vm.Vm;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Boots cases and watches the drive while a command runs. */
final class Boots {
  private static final String MARKED =
      "drowse mark %s && \"$@\"; code=$?; drowse mark %s; exit $code"
          .formatted(Observer.START, Observer.END);

  private final Map<Case, Guest> guests = new HashMap<>();
  private final Job job;
  private final String text;
  private final Consumer<String> messages;

  /** Fetches and checks all that the cases need, so that none boots unless all can. */
  Boots(List<Case> cases, List<String> command, Consumer<String> messages) {
    this.messages = messages;
    Job.Script script = hostScript(command.getFirst());
    List<String> words = new ArrayList<>(List.of("sh", "-c", MARKED, "sh"));
    words.addAll(script == null ? command.subList(0, 1) : List.of("sh", script.path()));
    words.addAll(command.subList(1, command.size()));
    job = new Job(Job.command(words.toArray(String[]::new)).command(), script, null);
    text = String.join(" ", command) + (script == null ? "" : "\n" + script.text());
    cases.forEach(
        one -> guests.put(one, Guest.prepare(one.guest().withToolsNamedIn(text), messages)));
  }

  /** Throws {@link CannotRunException} unless the command ran and succeeded. */
  Observer.Seen boot(Case one) {
    Interruption.check();
    Consumer<String> notices = notice -> messages.accept("case " + one.number() + ": " + notice);
    GuestSettings settings = one.guest().withToolsNamedIn(text);
    // Standard output is the answer's.
    OutputStream err = new FileOutputStream(FileDescriptor.err);
    Streams streams =
        new Streams(
            InputStream.nullInputStream(),
            err,
            err,
            settings.verbose() ? System.err::println : _ -> {},
            notices);
    try (Workspace workspace = Workspace.create();
        AttachedBoard board = AttachedBoard.start(one.drive(), workspace, notices)) {
      Observer drive = new Observer(board);
      Outcome outcome =
          Vm.run(Objects.requireNonNull(guests.get(one)), settings, job, drive, workspace, streams);
      if (outcome.ending() != Outcome.Ending.EXITED) {
        throw failure(one, outcome.problem());
      }
      if (outcome.exitCode() != 0 || !outcome.testimony().failures().isEmpty()) {
        throw failure(
            one,
            outcome.testimony().failures().stream()
                .findFirst()
                .orElse("the command exited with " + outcome.exitCode()));
      }
      outcome.log().warnings().stream()
          .findFirst()
          .ifPresent(line -> notices.accept("kernel: " + line));
      return drive.seen().orElseThrow(() -> failure(one, "the command never started"));
    }
  }

  static CannotRunException failure(Case one, String cause) {
    return new CannotRunException(
        "case %s (%s) cannot be measured: %s".formatted(one.number(), one.name(), cause));
  }

  /** A shell script on the host goes along into the guest. */
  private static Job.@Nullable Script hostScript(String word) {
    File file = new File(word);
    boolean meant = word.endsWith(".sh") || (word.contains("/") && !file.isAbsolute());
    return meant && file.isFile()
        ? new Job.Script("command", TextFiles.read(file.toPath()), Duration.ZERO)
        : null;
  }
}

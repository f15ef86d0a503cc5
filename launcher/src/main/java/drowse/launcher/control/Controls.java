package drowse.launcher.control;

import com.google.gson.GsonBuilder;
import drowse.launcher.BadInputException;
import drowse.launcher.CannotRunException;
import drowse.launcher.ExitCode;
import drowse.launcher.events.EventHistory;
import drowse.launcher.events.EventType;
import drowse.launcher.profile.PciId;
import drowse.launcher.status.Key;
import drowse.launcher.status.Moment;
import drowse.launcher.status.Since;
import drowse.launcher.status.StatusJson;
import drowse.launcher.status.StatusKeys;
import drowse.launcher.status.StatusText;
import drowse.nvme.DriveControl;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.faults.Fault;
import drowse.nvme.faults.Presets;
import drowse.nvme.text.Names;
import drowse.nvme.text.Units;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.WordUtils;

/** The verbs of {@code drowse ctl}, the same on the host and in the guest. */
public final class Controls {
  private interface Handler {
    Reply run(Controls controls, Arguments arguments) throws InterruptedException;
  }

  /** A verb, with its lines of the help, which are at most 78 columns wide. */
  private record Verb(String name, String usage, Handler handler) {}

  private static final List<Verb> VERBS =
      List.of(
          verb("status [--json]", "everything about the drive", Controls::status),
          verb("get KEY [--since MARK]", "one bare value", Controls::get),
          new Verb(
              "set",
              """
              set ambient|temperature VALUE   such as 70C
              set pci-id|model VALUE          pass for another drive at the next scan
              set measurement running|stopped as the host would with feature 25h""",
              Controls::set),
          verb(
              "dump identify|log ID",
              "the bytes, in hexadecimal",
              (c, rest) -> Dumps.run(c.drive, rest)),
          verb("mark NAME", "name this moment", Controls::mark),
          verb("power-cycle", "remove power and restore it", Controls::powerCycle),
          verb(
              "pull",
              "take the drive out of a laptop's slot",
              (c, rest) -> c.setPresent(rest, false)),
          verb("push", "put it back", (c, rest) -> c.setPresent(rest, true)),
          verb("advance DURATION", "move the drive's clock on, such as 10min", Controls::advance),
          verb("fault add SPEC|list|release|clear|presets", "", Controls::fault),
          verb("events [--since MARK]", "what the drive saw and did", Controls::events),
          new Verb(
              "expect",
              """
              expect KEY is|not|under|over|at-least|at-most VALUE
                                              [--since MARK] [--within TIME]
              expect events PATTERN...        [--since MARK] [--within TIME]
              expect no-event PATTERN...      [--since MARK]""",
              Controls::expect),
          verb("help", "the verbs, keys and event types", (_, _) -> helpReply()));

  private static final List<String> MEASUREMENT = List.of("running", "stopped");

  static final int MAX_MARKS = 1024;
  private static final int MAX_MARK_LENGTH = 200;
  private static final int MARKS_SUGGESTED = 20;
  private static final int HELP_WIDTH = 76;

  private final DriveAccess drive;
  private final EventHistory history;

  /** Oldest first; guarded by itself. */
  private final LinkedHashMap<String, Moment> marks = new LinkedHashMap<>();

  public Controls(DriveAccess drive, EventHistory history) {
    this.drive = drive;
    this.history = history;
  }

  /** The answer to a request that needs no drive. */
  public static Optional<Reply> withoutDrive(List<String> words) {
    return asksForHelp(words)
        ? Optional.of(helpReply())
        : words.equals(List.of("fault", "presets")) ? Optional.of(presets()) : Optional.empty();
  }

  private static boolean asksForHelp(List<String> words) {
    return words.contains("--help")
        || (!words.isEmpty() && List.of("help", "-h").contains(words.getFirst()));
  }

  public static String verbs() {
    return VERBS.stream()
        .map(verb -> verb.usage.indent(2))
        .collect(
            Collectors.joining(
                "", "Verbs:\n", "Of several drives, --drive N picks one, from 0.\n"));
  }

  public static String help() {
    Stream<String> types =
        Stream.of(EventType.values()).filter(EventHistory::keeps).map(EventType::word);
    return verbs()
        + paragraph("Keys (get prints uW, uJ, us, C and bytes):", StatusKeys.names().stream())
        + paragraph("Event types (a pattern is an event's first words; * is a wildcard):", types);
  }

  /**
   * Runs the words that follow {@code drowse ctl}, on any thread but the drive's. An assertion with
   * {@code --within} blocks until it holds, the time is up or the thread is interrupted.
   */
  public Reply execute(List<String> words) {
    if (asksForHelp(words)) {
      return helpReply();
    }
    try {
      return dispatch(new Arguments(words));
    } catch (IllegalArgumentException | BadInputException e) {
      return Reply.error(ExitCode.BAD_INPUT, String.valueOf(e.getMessage()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Reply.error(ExitCode.CANNOT_RUN, "the wait was interrupted");
    } catch (RuntimeException e) {
      Object cause = e instanceof CannotRunException ? e.getMessage() : e;
      return Reply.error(ExitCode.CANNOT_RUN, "the drive did not answer: " + cause);
    }
  }

  private Reply dispatch(Arguments arguments) throws InterruptedException {
    String name = arguments.next("a verb");
    for (Verb verb : VERBS) {
      if (verb.name.equals(name)) {
        return verb.handler.run(this, arguments);
      }
    }
    throw Names.unknown("verb", name, VERBS.stream().map(Verb::name).toList());
  }

  private Reply powerCycle(Arguments arguments) {
    return change(
        arguments,
        control -> {
          control.powerOff("power-cycle");
          control.powerOn("power-cycle");
        });
  }

  /** In slices, between which the drive serves its host and the caller can give up. */
  private Reply advance(Arguments arguments) throws InterruptedException {
    Duration duration = Units.duration(arguments.value("a duration such as 10min"));
    arguments.end();
    Duration left = drive.call(control -> control.beginAdvance(duration));
    while (!left.isZero()) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      Duration rest = left;
      left = drive.call(control -> control.continueAdvance(rest));
    }
    return Reply.DONE;
  }

  private Reply setPresent(Arguments arguments, boolean present) {
    return change(arguments, control -> control.setPresent(present));
  }

  private Reply expect(Arguments arguments) throws InterruptedException {
    return new Expectations(this::now, history, arguments, since(arguments)).check();
  }

  private Reply status(Arguments arguments) {
    boolean json = arguments.option("--json").isPresent();
    arguments.end();
    Moment now = now();
    if (!json) {
      return Reply.of(StatusText.lines(now.profile(), now.status()));
    }
    GsonBuilder gson = new GsonBuilder().setPrettyPrinting().serializeNulls().disableHtmlEscaping();
    return Reply.of(List.of(gson.create().toJson(StatusJson.of(now.profile(), now.status()))));
  }

  private Reply get(Arguments arguments) {
    Since since = since(arguments);
    Key key = StatusKeys.find(arguments.next("a key"), arguments::next, since).key();
    arguments.end();
    return Reply.of(List.of(key.read(now(), since)));
  }

  private Reply set(Arguments arguments) {
    String what = arguments.next("ambient, temperature, pci-id, model or measurement");
    Consumer<DriveControl> action =
        switch (what) {
          case "ambient" -> setter(DriveControl::setAmbient, kelvin(arguments));
          case "temperature" -> setter(DriveControl::setTemperature, kelvin(arguments));
          case "pci-id" -> {
            PciId id = PciId.parse(arguments.value("a PCI ID such as 2646:2263"));
            yield control -> control.disguise(old -> old.withPciId(id.vendor(), id.device()));
          }
          case "measurement" -> {
            String state = arguments.next("running or stopped");
            if (!MEASUREMENT.contains(state)) {
              throw Names.unknown("state", state, MEASUREMENT);
            }
            yield control -> control.setMeasuring(state.equals("running"));
          }
          case "model" -> {
            String model = arguments.value("the model's name");
            yield control -> control.disguise(old -> old.withModel(model));
          }
          default ->
              throw Names.unknown(
                  "setting",
                  what,
                  List.of("ambient", "temperature", "pci-id", "model", "measurement"));
        };
    return change(arguments, action);
  }

  private static double kelvin(Arguments arguments) {
    return Units.kelvin(arguments.value("a temperature such as 70C"));
  }

  private static Consumer<DriveControl> setter(
      BiConsumer<DriveControl, Double> set, double kelvin) {
    return control -> set.accept(control, kelvin);
  }

  private Reply mark(Arguments arguments) {
    String name = arguments.next("the mark's name");
    if (name.isBlank()
        || name.length() > MAX_MARK_LENGTH
        || name.chars().anyMatch(Character::isISOControl)) {
      throw new IllegalArgumentException(
          "a mark's name is 1 to " + MAX_MARK_LENGTH + " printable characters");
    }
    return change(
        arguments,
        control -> {
          control.record(new DriveEvent.Mark(name));
          Moment moment = Moment.of(control, history);
          synchronized (marks) {
            marks.putLast(name, moment);
            if (marks.size() > MAX_MARKS) {
              marks.pollFirstEntry();
            }
          }
        });
  }

  private Reply fault(Arguments arguments) {
    String action = arguments.next("add, list, release, clear or presets");
    return switch (action) {
      case "add" -> {
        Fault fault = Fault.parse(arguments.value("the fault"));
        yield change(arguments, control -> control.addFault(fault));
      }
      case "release" -> change(arguments, DriveControl::releaseHolds);
      case "clear" -> change(arguments, DriveControl::clearFaults);
      case "list" -> {
        arguments.end();
        yield Reply.of(now().status().faults().stream().map(StatusText::fault).toList());
      }
      case "presets" -> {
        arguments.end();
        yield presets();
      }
      default ->
          throw Names.unknown(
              "action", action, List.of("add", "list", "release", "clear", "presets"));
    };
  }

  private Reply events(Arguments arguments) {
    Since since = since(arguments);
    arguments.end();
    // Asking for the status runs whatever has fallen due.
    EventHistory.Slice slice =
        drive.call(
            control -> {
              control.status();
              return history.since(since.position());
            });
    String warning = "drowse: " + slice.lost() + " earlier events are no longer in the history\n";
    return new Reply(ExitCode.OK, Reply.of(slice.lines()).out(), slice.lost() > 0 ? warning : "");
  }

  private Since since(Arguments arguments) {
    return arguments.option("--since").map(this::findMark).orElse(Since.START);
  }

  private Since findMark(String name) {
    List<String> known;
    synchronized (marks) {
      Moment moment = marks.get(name);
      if (moment != null) {
        return new Since(name, moment);
      }
      known = marks.reversed().keySet().stream().limit(MARKS_SUGGESTED).toList();
    }
    throw known.isEmpty()
        ? new IllegalArgumentException("unknown mark '" + name + "'; none has been set")
        : Names.unknown("mark", name, known);
  }

  private Moment now() {
    return drive.call(control -> Moment.of(control, history));
  }

  /** Disturbs the drive, but only once all the arguments are known to be good. */
  private Reply change(Arguments arguments, Consumer<DriveControl> action) {
    arguments.end();
    return drive.call(
        control -> {
          action.accept(control);
          return Reply.DONE;
        });
  }

  private static Verb verb(String usage, String purpose, Handler handler) {
    return new Verb(usage.split(" ", 2)[0], "%-31s %s".formatted(usage, purpose).strip(), handler);
  }

  private static Reply presets() {
    return Reply.of(
        Presets.all().entrySet().stream()
            .map(preset -> "%-23s %s".formatted(preset.getKey(), preset.getValue()))
            .toList());
  }

  private static Reply helpReply() {
    return new Reply(ExitCode.OK, help(), "");
  }

  private static String paragraph(String title, Stream<String> words) {
    String list = words.collect(Collectors.joining(", "));
    return "\n" + title + "\n" + WordUtils.wrap(list, HELP_WIDTH, "\n", false).indent(2);
  }
}

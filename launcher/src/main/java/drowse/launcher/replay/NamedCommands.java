package drowse.launcher.replay;

import drowse.launcher.trace.TraceLine;
import java.util.LinkedHashMap;
import java.util.Optional;
import java.util.SequencedMap;

/** Leads from a line of callers back to its command, which can be many lines earlier. */
final class NamedCommands {
  private static final int MOST_COMMANDS = 10_000;
  private static final int MOST_TEXT = 1000;

  private record Command(long nanos, long id) {}

  private final SequencedMap<Command, Long> lines = new LinkedHashMap<>();

  void note(TraceLine setFeature) {
    // The first release wrote no id.
    if (setFeature.has("command_id")) {
      lines.put(
          new Command(setFeature.count("time_ns"), setFeature.count("command_id")),
          setFeature.number());
      if (lines.size() > MOST_COMMANDS) {
        lines.pollFirstEntry();
      }
    }
  }

  /** The functions as a point with the command's time and line, if the trace has that command. */
  Optional<Point> place(TraceLine callers) {
    Command command = new Command(callers.count("command_time_ns"), callers.count("command_id"));
    String all = String.join(" < ", callers.texts("functions"));
    String text = all.length() > MOST_TEXT ? all.substring(0, MOST_TEXT) + "…" : all;
    return Optional.ofNullable(lines.remove(command))
        .map(line -> new Point(command.nanos, line, 0, text, 0));
  }
}

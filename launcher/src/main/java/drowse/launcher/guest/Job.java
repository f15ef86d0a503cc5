package drowse.launcher.guest;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the guest runs once it is up.
 *
 * @param command the words of the command as bytes, since they need not be text
 * @param script a file to put at {@code /drowse/NAME}, or null
 * @param terminal whether the command gets a terminal in place of three streams
 */
public record Job(List<byte[]> command, @Nullable Script script, @Nullable Terminal terminal) {
  /** A scenario's text, and the time it has from its start; zero for the guest's timeout. */
  public record Script(String name, String text, Duration timeout) {}

  /** The kind and size of the user's terminal. */
  public record Terminal(String type, int rows, int columns) {}

  public static Job command(String... words) {
    return new Job(bytes(words), null, null);
  }

  public static Job shell(Terminal terminal) {
    return new Job(bytes("sh", "-i"), null, terminal);
  }

  /** Checks the script's syntax, then runs it so that {@code drowse skip} can find and end it. */
  public static Job script(Script script) {
    String start = "exec 2>&1; sh -n \"$0\" && DROWSE_SCRIPT=$$ exec sh \"$0\"";
    return new Job(bytes("sh", "-c", start, "/drowse/" + script.name + ".sh"), script, null);
  }

  private static List<byte[]> bytes(String... words) {
    return Stream.of(words).map(word -> word.getBytes(StandardCharsets.UTF_8)).toList();
  }
}

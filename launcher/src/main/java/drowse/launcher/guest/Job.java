package drowse.launcher.guest;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.regex.Pattern;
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
  /**
   * Sends the shell's trace to the host, which so knows the script's line even if the guest
   * freezes. {@code ScriptProgress} reads it. That slows a loop of built-in commands tenfold, so
   * after 5,000 commands it says line 0 and goes quiet. A shell without BASH_XTRACEFD would print
   * it instead.
   */
  private static final String TRACE_LINES =
      """
      set -- /dev/vport*p11; exec 62>/dev/null 63>"$1"; set --; BASH_XTRACEFD=63 drowse_steps=0
      if [ -z "$( (set -x; :) 2>&1)" ]; then
        PS4='\036$(((drowse_steps += 1) < 5000 ? LINENO : 0)) ${!:-0}${FUNCNAME:+f} '
        PS4=$PS4'$((drowse_steps > 5000 ? (BASH_XTRACEFD = 62) + (PS4 = 0) : 0))'
        set -x
      fi
      """;

  /** A script that traces itself keeps the trace. */
  private static final Pattern OWN_TRACE =
      Pattern.compile("\\bset(\\h++[-+]?\\w++){0,4}?\\h++[-+]\\w{0,9}x|xtrace");

  /** A scenario's text, and the time it has from its start; zero for the guest's timeout. */
  public record Script(String name, String text, Duration timeout) {
    /** In the guest. */
    public String path() {
      return "/drowse/" + name + ".sh";
    }
  }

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
    String start =
        "exec 2>&1; sh -n \"$0\" || exit; export DROWSE_SCRIPT=$$; "
            + (OWN_TRACE.matcher(script.text).find() ? "" : TRACE_LINES)
            + ". \"$0\"";
    return new Job(bytes("sh", "-c", start, script.path()), script, null);
  }

  private static List<byte[]> bytes(String... words) {
    return Stream.of(words).map(word -> word.getBytes(StandardCharsets.UTF_8)).toList();
  }
}

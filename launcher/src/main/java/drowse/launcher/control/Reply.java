package drowse.launcher.control;

import drowse.launcher.ExitCode;
import java.util.List;
import java.util.stream.Collectors;

/** What a verb gives back: an exit code, and whole lines for stdout and for stderr. */
public record Reply(int exitCode, String out, String err) {
  static final Reply DONE = new Reply(ExitCode.OK, "", "");

  static Reply of(List<String> lines) {
    return new Reply(
        ExitCode.OK, lines.stream().map(line -> line + "\n").collect(Collectors.joining()), "");
  }

  public static Reply error(int exitCode, String message) {
    return new Reply(exitCode, "", "drowse: " + message + "\n");
  }
}

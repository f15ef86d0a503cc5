package drowse.launcher.vm;

import drowse.launcher.CannotRunException;
import drowse.launcher.IoErrors;
import drowse.launcher.guest.Job;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The user's terminal, handed over raw to the guest's until it is closed. */
public final class UserTerminal implements AutoCloseable {
  /** Ctrl-], as in telnet: the way out of a guest that no longer listens. */
  private static final int ESCAPE = 0x1d;

  private final String saved;

  private UserTerminal(String saved) {
    this.saved = saved;
  }

  /** The terminal on stdin and stdout, if there is one. */
  public static Optional<Job.Terminal> describe() {
    if (!isTerminal(0) || !isTerminal(1)) {
      return Optional.empty();
    }
    Matcher size = Pattern.compile("([1-9]\\d{0,4}) ([1-9]\\d{0,4})").matcher(stty("size"));
    String type = Objects.requireNonNullElse(System.getenv("TERM"), "vt100");
    return Optional.of(
        size.matches()
            ? new Job.Terminal(
                type, Integer.parseInt(size.group(1)), Integer.parseInt(size.group(2)))
            : new Job.Terminal(type, 24, 80));
  }

  /** Standard input, or nothing if reading it would stop us as a background job of a terminal. */
  public static InputStream standardInput() {
    try {
      String stat = Files.readString(Path.of("/proc/self/stat"), StandardCharsets.ISO_8859_1);
      List<String> fields = List.of(stat.substring(stat.lastIndexOf(')') + 2).split(" "));
      boolean foreground = fields.get(2).equals(fields.get(5));
      return isTerminal(0) && !foreground ? InputStream.nullInputStream() : System.in;
    } catch (IOException _) {
      return System.in;
    }
  }

  /** Output keeps its line-end handling, so that Drowse's own messages still read well. */
  public static UserTerminal takeOver() {
    UserTerminal terminal = new UserTerminal(stty("-g"));
    stty("raw", "-echo", "opost");
    return terminal;
  }

  /** What the user types, up to the escape key. */
  public InputStream keys() {
    return new FilterInputStream(System.in) {
      @Override
      public int read(byte[] buffer, int offset, int length) throws IOException {
        int count = in.read(buffer, offset, length);
        return IntStream.range(0, count).anyMatch(i -> buffer[offset + i] == ESCAPE) ? -1 : count;
      }
    };
  }

  @Override
  public void close() {
    stty(saved);
  }

  private static boolean isTerminal(int descriptor) {
    try {
      String device = Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor)).toString();
      return device.matches("/dev/(pts/\\d+|tty.*|console)");
    } catch (IOException _) {
      return false;
    }
  }

  private static String stty(String... arguments) {
    List<String> command = Stream.concat(Stream.of("stty"), Stream.of(arguments)).toList();
    try {
      Process stty =
          new ProcessBuilder(command).redirectInput(ProcessBuilder.Redirect.INHERIT).start();
      return new String(stty.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    } catch (IOException e) {
      throw new CannotRunException("cannot set up the terminal: " + IoErrors.reason(e), e);
    }
  }
}

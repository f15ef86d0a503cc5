package drowse.launcher.control;

import drowse.launcher.ExitCode;
import java.util.ArrayList;
import java.util.List;

/** Passes a request to the drive that its {@code --drive N} picks, or else to the first. */
public final class Switchboard {
  private static final String OPTION = "--drive";

  private final List<Controls> drives;

  public Switchboard(List<Controls> drives) {
    this.drives = List.copyOf(drives);
  }

  /** A request taken apart; {@code number} is as it was written. */
  private record Request(String number, List<String> words) {
    static Request of(List<String> all) {
      List<String> words = new ArrayList<>(all);
      for (int at = 0; at < words.size(); at++) {
        if (words.get(at).startsWith(OPTION + "=")) {
          return new Request(words.remove(at).substring(OPTION.length() + 1), words);
        }
        if (words.get(at).equals(OPTION)) {
          words.remove(at);
          return new Request(at < words.size() ? words.remove(at) : "", words);
        }
      }
      return new Request("0", words);
    }
  }

  /** As {@link Controls#execute}. */
  public Reply execute(List<String> words) {
    Request request = Request.of(words);
    if (!request.number.matches("\\d") || Integer.parseInt(request.number) >= drives.size()) {
      String range =
          drives.size() == 1 ? "the only drive is 0" : "the drives are 0 to " + (drives.size() - 1);
      return Reply.error(ExitCode.BAD_INPUT, "--drive '%s': %s".formatted(request.number, range));
    }
    // A moment is the same for all drives, as their clock is.
    return request.words.indexOf("mark") == 0
        ? drives.stream().map(drive -> drive.execute(request.words)).toList().getFirst()
        : drives.get(Integer.parseInt(request.number)).execute(request.words);
  }
}

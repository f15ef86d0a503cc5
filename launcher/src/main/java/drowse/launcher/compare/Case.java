package drowse.launcher.compare;

import drowse.launcher.BadInputException;
import drowse.launcher.drive.DriveSettings;
import drowse.launcher.guest.GuestSettings;
import drowse.launcher.host.Shell;
import drowse.launcher.scenario.RunOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** One of the things that are compared: a drive, a platform and a guest. They count from 1. */
public record Case(int number, String name, DriveSettings drive, GuestSettings guest) {
  private static final int MOST = 64;

  private record Draft(String name, List<String> words) {
    Draft with(String label, List<String> more) {
      return new Draft(
          (name + " " + label).strip(), Stream.concat(words.stream(), more.stream()).toList());
    }
  }

  /**
   * Every {@code --case} with every value of every {@code --vary}; the last varies fastest.
   *
   * @param common options that all have, unless a case gives one again
   */
  public static List<Case> product(List<String> common, List<String> cases, List<String> varied) {
    Draft base = new Draft("", common);
    List<Draft> drafts =
        cases.isEmpty()
            ? List.of(base)
            : cases.stream().map(text -> base.with(text, Shell.words(text))).toList();
    for (String vary : varied) {
      drafts = drafts.stream().flatMap(draft -> vary(draft, vary)).limit(MOST + 1).toList();
    }
    if (drafts.size() > MOST) {
      throw new BadInputException("a comparison has at most " + MOST + " cases");
    }
    List<Case> all = new ArrayList<>();
    drafts.forEach(draft -> all.add(of(all.size() + 1, draft)));
    return all;
  }

  private static Stream<Draft> vary(Draft draft, String text) {
    String[] parts = text.split("=", 2);
    if (!parts[0].matches("[\\w.-]+")
        || parts.length < 2
        || parts[1].matches("(?s)|,.*|.*,|.*,,.*")) {
      throw new BadInputException(
          "--vary: '"
              + text
              + "' is not a name and its values, such as nvme_core.apst_primary_timeout_ms=50,100");
    }
    String option = "--" + parts[0].replaceFirst("^--", "");
    return Stream.of(parts[1].split(",", -1))
        .map(String::strip)
        .map(
            value -> {
              String setting = parts[0] + "=" + value;
              return draft.with(
                  setting,
                  RunOptions.isOption(option)
                      ? List.of(option, Shell.expandHome(value))
                      : List.of("--append", setting));
            });
  }

  private static Case of(int number, Draft draft) {
    String name = draft.name.isEmpty() ? "default" : draft.name.replaceAll("\\p{Cntrl}", " ");
    try {
      RunOptions options = RunOptions.parse(draft.words);
      Case one = new Case(number, name, options.drive(), options.guest());
      if (one.drive.trace() != null) {
        throw new BadInputException("--trace records one boot, so it belongs to 'drowse run'");
      }
      if (!one.drive.others().isEmpty()) {
        throw new BadInputException(
            "a case measures one drive: give each its own --case, not --drive");
      }
      if (options.guest().traceCallers()) {
        throw new BadInputException("--trace-callers needs a trace, so it belongs to 'drowse run'");
      }
      return one;
    } catch (BadInputException e) {
      throw draft.name.isEmpty()
          ? e
          : new BadInputException("case '" + name + "': " + e.getMessage(), e);
    }
  }
}

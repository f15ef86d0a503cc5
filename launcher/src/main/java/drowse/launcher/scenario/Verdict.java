package drowse.launcher.scenario;

import drowse.launcher.BadInputException;
import drowse.launcher.ExitCode;
import drowse.launcher.IoErrors;
import java.util.List;
import java.util.stream.Stream;

/**
 * How a scenario went.
 *
 * @param failures the chief one first
 * @param remark why it was skipped, the known failure, or how often it failed; else empty
 */
public record Verdict(Kind kind, List<Failure> failures, String remark) {

  /** In rising order of what decides a run's exit code. */
  public enum Kind {
    PASSED(ExitCode.OK),
    SKIPPED(ExitCode.OK),
    /** It failed, as its header says that it does. */
    KNOWN_FAILURE(ExitCode.OK),
    /** QEMU, the drive or the boot failed, so nothing was learned. */
    NOT_TESTED(ExitCode.CANNOT_RUN),
    FAILED(ExitCode.FAILED),
    BAD_FILE(ExitCode.BAD_INPUT);

    final int exitCode;

    Kind(int exitCode) {
      this.exitCode = exitCode;
    }
  }

  private static final int MOST_LINES = 25;

  /** Starts the second line of a failed {@code drowse expect}. */
  private static final String ACTUAL = "  actual: ";

  static final Verdict PASSED = new Verdict(Kind.PASSED, List.of(), "");

  static Verdict skipped(String reason) {
    return new Verdict(Kind.SKIPPED, List.of(), reason);
  }

  static Verdict failed(List<Failure> failures) {
    return new Verdict(Kind.FAILED, List.copyOf(failures), "");
  }

  static Verdict known(List<Failure> failures, String reason) {
    return new Verdict(Kind.KNOWN_FAILURE, List.copyOf(failures), reason);
  }

  static Verdict notTested(String cause) {
    return new Verdict(
        Kind.NOT_TESTED,
        List.of(Failure.of(Failure.Kind.NOT_TESTED, "could not test: " + cause)),
        "");
  }

  static Verdict refused(BadInputException refusal) {
    String cause = String.valueOf(refusal.getMessage());
    if (IoErrors.isShortage(refusal)) {
      return notTested(cause);
    }
    return new Verdict(Kind.BAD_FILE, List.of(Failure.of(Failure.Kind.BAD_FILE, cause)), "");
  }

  /** Whether it is a failure that trouble with the machine could explain. */
  boolean isOpenToDoubt() {
    return kind == Kind.FAILED && failures.stream().noneMatch(Failure::isConclusive);
  }

  /** A failure shows nothing about the kernel if something else got in its way. */
  Verdict doubted(Doubt doubt) {
    return notTested(doubt.obstacle() + ", which may be why: " + headline());
  }

  /** The remark, if any, and then each failure, in words. */
  List<String> reasons() {
    return Stream.concat(
            Stream.of(remark).filter(text -> !text.isEmpty()), failures.stream().map(Failure::text))
        .map(text -> String.join("\n", Excerpt.first(text.lines().toList(), MOST_LINES)))
        .toList();
  }

  boolean isOk() {
    return kind.exitCode == ExitCode.OK;
  }

  /** The chief reason, on one line. What was found leads, as CI pages cut a long line short. */
  String headline() {
    List<String> lines = reasons().stream().flatMap(String::lines).limit(2).toList();
    if (lines.size() == 2 && lines.getLast().startsWith(ACTUAL)) {
      return "found " + lines.getLast().substring(ACTUAL.length()) + "; " + lines.getFirst();
    }
    return lines.isEmpty() ? "" : lines.getFirst();
  }
}

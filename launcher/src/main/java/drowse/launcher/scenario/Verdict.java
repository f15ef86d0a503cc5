package drowse.launcher.scenario;

import drowse.launcher.ExitCode;
import java.util.List;

/** How a scenario went, and why unless it passed. The first reason is the chief one. */
public record Verdict(Kind kind, List<String> reasons) {
  /** In rising order of what decides a run's exit code. */
  public enum Kind {
    PASSED(ExitCode.OK),
    SKIPPED(ExitCode.OK),
    /** QEMU, the drive or the boot failed, so nothing was learned. */
    NOT_TESTED(ExitCode.CANNOT_RUN),
    FAILED(ExitCode.FAILED),
    BAD_FILE(ExitCode.BAD_INPUT);

    final int exitCode;

    Kind(int exitCode) {
      this.exitCode = exitCode;
    }
  }

  static Verdict of(Kind kind, String reason) {
    return new Verdict(kind, List.of(reason));
  }

  boolean isOk() {
    return kind.exitCode == ExitCode.OK;
  }

  /** The chief reason, on one line. */
  String headline() {
    return reasons.stream().flatMap(String::lines).findFirst().orElse("");
  }
}

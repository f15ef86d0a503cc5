package drowse.launcher.scenario;

import drowse.launcher.scenario.Verdict.Kind;
import java.io.PrintWriter;
import java.util.List;

/** Results in the kernel's test format (Documentation/dev-tools/ktap.rst), as they come. */
public final class Ktap {
  private final PrintWriter out;
  private int number;

  public Ktap(PrintWriter out, int planned) {
    this.out = out;
    out.println("KTAP version 1");
    out.println("1.." + planned);
    out.flush();
  }

  public void remark(String text) {
    // Control characters could forge a result on a terminal or in a parser.
    text.lines().forEach(line -> out.println("# " + printable(line)));
    out.flush();
  }

  /** Diagnostics come before the line that they belong to. */
  public void add(Result result) {
    Verdict verdict = result.verdict();
    result.output().forEach(this::remark);
    if (!verdict.failures().isEmpty()) {
      verdict.reasons().forEach(reason -> remark(result.name() + ": " + reason));
    }
    result.pointers().forEach(this::remark);
    String comment =
        switch (verdict.kind()) {
          case PASSED -> "";
          case SKIPPED -> " # SKIP " + verdict.headline();
          case KNOWN_FAILURE -> " # XFAIL " + verdict.headline();
          case FAILED -> withoutDirective(" # " + verdict.headline());
          case NOT_TESTED, BAD_FILE -> withoutDirective(" # ERROR " + verdict.headline());
        };
    out.println(
        (verdict.isOk() ? "ok " : "not ok ") + ++number + " " + printable(result.name() + comment));
    out.flush();
  }

  /** The closing count, or word that the run was cut short. */
  public void end(List<Result> results, boolean whole) {
    if (!whole) {
      out.println("Bail out! interrupted");
    }
    long known = Result.count(results, Kind.KNOWN_FAILURE);
    remark(
        "Totals: pass:%d fail:%d skip:%d error:%d%s"
            .formatted(
                Result.count(results, Kind.PASSED),
                Result.count(results, Kind.FAILED),
                Result.count(results, Kind.SKIPPED),
                Result.count(results, Kind.NOT_TESTED, Kind.BAD_FILE),
                known == 0 ? "" : " xfail:" + known));
  }

  /** A reason that reads as one of these would make a parser excuse the failure. */
  private static String withoutDirective(String comment) {
    return comment.replaceAll("(?i)#\\s*(?=skip|todo|xfail)", "# - ");
  }

  private static String printable(String line) {
    return line.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}&&[^\\t]]", "?");
  }
}

package drowse.launcher.scenario;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.launcher.BadInputException;
import drowse.launcher.scenario.Verdict.Kind;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

class ResultFormatsTest {
  private static final String HOSTILE =
      "<a b=\"&\">]]>\0\033[2K\ud800\u2028ok 7 forged\rok 8 forged\nok 9 forged";

  @TempDir Path folder;

  @Test
  void ktapHasOneLineForEachKindOfResult() {
    assertThat(ktap(oneOfEachKind()))
        .isEqualTo(
            """
            KTAP version 1
            1..6
            ok 1 passed
            ok 2 skipped # SKIP why
            # known_failure: why
            ok 3 known_failure # XFAIL why
            # not_tested: why
            not ok 4 not_tested # ERROR why
            # failed: why
            not ok 5 failed # why
            # bad_file: why
            not ok 6 bad_file # ERROR why
            # Totals: pass:1 fail:1 skip:1 error:2 xfail:1
            """);
  }

  @Test
  void aScenariosTextCannotForgeAKtapResult() {
    String text = ktap(List.of(hostile()));
    assertThat(text.lines().filter(line -> !line.startsWith("# ")))
        .containsExactly(
            "KTAP version 1", "1..1", "not ok 1 <&> # <a b=\"&\">]]>??[2K\ud800?ok 7 forged");
    assertThat(text).doesNotContain("\r", "\033", "\u2028").contains("# ok 9 forged");
  }

  /** Parsers take a directive anywhere after a '#', and would count the failure as harmless. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "SKIP it",
        "  skipped a state",
        "TODO",
        "XFAIL",
        "exit code 1: ok 1 x # SKIP y",
        "a #todo"
      })
  void aFailuresReasonIsNeverAKtapDirective(String reason) {
    assertThat(
            ktap(List.of(result(Kind.FAILED, reason)))
                .lines()
                .filter(line -> line.startsWith("not ok 1 ")))
        .singleElement()
        .asString()
        .doesNotContainPattern("(?i)#\\s*(skip|todo|xfail)");
  }

  @Test
  void junitCountsEachKind() throws Exception {
    Element suite = first(junit(oneOfEachKind()), "testsuite");
    assertThat(Stream.of("tests", "failures", "errors", "skipped", "time").map(suite::getAttribute))
        .containsExactly("6", "1", "2", "2", "9.000");
    assertThat(
            Stream.of("testcase", "failure", "error", "skipped")
                .map(tag -> suite.getElementsByTagName(tag).getLength()))
        .containsExactly(6, 1, 2, 2);
  }

  @Test
  void aScenariosTextStaysTextInJunit() throws Exception {
    Document xml = junit(List.of(hostile()));
    String legal = "<a b=\"&\">]]>??[2K?\u2028ok 7 forged";
    assertThat(first(xml, "testcase").getAttribute("name")).isEqualTo("<&>");
    assertThat(first(xml, "failure").getAttribute("message")).isEqualTo(legal);
    assertThat(first(xml, "system-out").getTextContent())
        .isEqualTo(legal + "?ok 8 forged\nok 9 forged");
  }

  /** A failure outranks a broken boot, or {@code git bisect run} would skip a bad commit. */
  @ParameterizedTest
  @CsvSource({
    "PASSED, SKIPPED, 0",
    "PASSED, NOT_TESTED, 125",
    "FAILED, NOT_TESTED, 1",
    "FAILED, BAD_FILE, 2"
  })
  void theGravestResultGivesTheExitCode(Kind one, Kind other, int exitCode) {
    assertThat(Result.exitCode(List.of(result(one, ""), result(other, "")))).isEqualTo(exitCode);
  }

  @Test
  void repeatedRunsGiveOneLineWithTheFailureRate() {
    Result passed = result(Kind.PASSED, "");
    Result merged =
        Result.merge(
            List.of(
                passed,
                result(Kind.FAILED, "why"),
                result(Kind.NOT_TESTED, "no QEMU"),
                passed,
                passed));
    assertThat(ktap(List.of(merged)))
        .contains("not ok 1 failed # failed 1 of 4 runs (25%), and 1 more gave no verdict: why\n");
    assertThat(ktap(List.of(Result.merge(List.of(passed, passed)))))
        .contains("failed 0 of 2 runs", "\nok 1 passed\n");
  }

  @Test
  void repeatedLinesAreFoldedAndLongOnesCut() {
    Tail log = new Tail();
    IntStream.range(0, 500).forEach(second -> log.addLine("[  " + second + ".000000] again"));
    log.addLine("x".repeat(3_000_000));
    assertThat(log.lastLines(100))
        .containsExactly(
            "[  0.000000] again",
            "[repeated 499 more times]",
            "x".repeat(500) + " [2999500 more characters]");
    assertThat(ktap(List.of(result(Kind.FAILED, log.text())))).hasSizeLessThan(2000);
  }

  @Test
  void aFileThatTheHostCannotOpenIsNotABadFile() {
    assertThat(
            Stream.of("Too many open files", "Is a directory")
                .map(
                    reason ->
                        new BadInputException(
                            "cannot read s", new FileSystemException("s", null, reason)))
                .map(refusal -> Verdict.refused(refusal).kind()))
        .containsExactly(Kind.NOT_TESTED, Kind.BAD_FILE);
  }

  private static List<Result> oneOfEachKind() {
    return Stream.of(Kind.values()).map(kind -> result(kind, "why")).toList();
  }

  private static Result result(Kind kind, String reason) {
    String name = kind.name().toLowerCase(Locale.ROOT);
    return new Result(
        name, verdict(kind, reason), Duration.ofMillis(1500), List.of(), List.of(), null);
  }

  private static Result hostile() {
    return new Result(
        "<&>",
        verdict(Kind.FAILED, HOSTILE),
        Duration.ZERO,
        List.of(HOSTILE),
        List.of(HOSTILE),
        null);
  }

  private static String ktap(List<Result> results) {
    StringWriter text = new StringWriter();
    Ktap ktap = new Ktap(new PrintWriter(text), results.size());
    results.forEach(ktap::add);
    ktap.end(results, true);
    return text.toString();
  }

  private Document junit(List<Result> results) throws Exception {
    Path file = folder.resolve("new/results.xml");
    JunitReport.write(file, results);
    return DocumentBuilderFactory.newInstance().newDocumentBuilder().parse(file.toFile());
  }

  private static Element first(Document xml, String tag) {
    return (Element) xml.getElementsByTagName(tag).item(0);
  }

  private static Verdict verdict(Kind kind, String reason) {
    return switch (kind) {
      case PASSED -> Verdict.PASSED;
      case SKIPPED -> Verdict.skipped(reason);
      default -> new Verdict(kind, List.of(Failure.of(Failure.Kind.ASSERTION, reason)), "");
    };
  }
}

package drowse.launcher.twin;

import drowse.launcher.twin.Blocks.Mark;
import drowse.launcher.twin.Blocks.Tool;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.ScaledPower;
import drowse.nvme.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads the text of {@code nvme id-ctrl}, from any version, with or without {@code -H}. */
final class IdCtrlText {
  private static final String NAMES =
      Stream.of(Field.values()).map(Names::of).collect(Collectors.joining("|"));

  /** Away from the start of a line, only nvme-cli's space before the colon marks a label. */
  private static final Pattern LABEL =
      Pattern.compile("(?m)(?:^|(?<=\\h)(?=\\w++\\s))(" + NAMES + ")\\s*+:(?!:)");

  private static final Pattern NEXT_LABEL =
      Pattern.compile("(?<!\\S)(?:(?:mn|fr|rab|ps\\s++\\d++)\\s*+:|[a-z][a-z0-9]{1,9}\\h++:\\s)");
  private static final Pattern ROW =
      Pattern.compile("(?<![A-Za-z_])ps\\s*+(\\d{1,4})\\s*+:\\s*+m\\s?p\\s?:");
  private static final Pattern STUB =
      Pattern.compile("(?m)^ps\\h++(\\d{1,2})(?:\\h*+:\\h*+m?p?)?$");
  private static final int LONGEST_ROW = 4000;
  private static final Pattern HEADING = Pattern.compile("NVME\\s++Identify\\s++Controller");
  private static final Pattern ROWS_OWN_LINE =
      Pattern.compile("r[rw][tl]:|idle_power:|active_power|emergency power|forced quiescence");
  private static final Pattern NOTE =
      Pattern.compile("(?<=(?:lat|r[rw][tl]):\\d{1,10})(?:\\h*+[<←]|\\h++(?![a-z_]++:)).*");
  private static final Pattern CUT_MARK = Pattern.compile("[\\[(]?" + Paste.ELLIPSIS);
  private static final Pattern WRITE_RANKS = Pattern.compile("rwt:(?:\\d++\\h++rwl:\\d++)?");

  private static final String WHOLE = "(-?\\d[\\d.,'’]*+)";
  private static final String POWER = "([\\d.,]++W|-|reserved)";

  /** A row's fields in order. They are matched with the spaces taken out. */
  private static final List<String> PARTS =
      List.of(
          "(?:([\\d.,]++W)\\n?(non-?\\n?)?operational|(\\d++)\\n?flags:(\\p{XDigit}{1,2}))",
          "enlat:" + WHOLE,
          "exlat:" + WHOLE,
          "rrt:" + WHOLE,
          "rrl:" + WHOLE,
          "rwt:" + WHOLE,
          "rwl:" + WHOLE);

  private static final List<String> RANKS = List.of("rrt", "rrl", "rwt", "rwl");
  private static final int FIRST_RANK_GROUP = 7;
  private static final Pattern WHOLE_ROW =
      Pattern.compile(
          String.join("", PARTS)
              + ("(?:idle_?power:(?<idle>" + POWER + ")active_?power:(?<active>" + POWER + ")")
              + "(?:active_?power_?workload:(?<workload>-|1MiB|80K|reserved))?"
              + "|idlp:(?<idlp>\\d++)ips:(?<ips>\\p{XDigit}{1,2})actp:(?<actp>\\p{XDigit}{1,4})"
              + "apflags:(?<aps>[48c][0-7]|[0-3]))");

  /** What grep or an editor leaves of a row: all up to exlat, rrl or rwl, then the line's end. */
  private static final Pattern SHORT_ROW =
      Pattern.compile(
          "%s\\n?%s\\n?%s(?:\\n?%s\\n?%s(?:\\n?%s\\n?%s)?+)?+".formatted(PARTS.toArray())
              + ("(?:\\[?" + Paste.ELLIPSIS + "]?)?(?:\\n|\\z)(?!r[rw][tl]:|idle_?power:|idlp:)"));

  private static final List<String> WORKLOADS = List.of("-", "1MiB", "80K", "reserved");

  /** A row's state and line, and the text from there to the next row. */
  private record Row(int state, int line, String text) {
    Optional<MatchResult> match(Pattern pattern, String ignored) {
      return Stream.of(text, withoutRemarks())
          .map(form -> pattern.matcher(form.replaceAll(ignored, "").stripLeading()))
          .filter(Matcher::lookingAt)
          .map(Matcher::toMatchResult)
          .findFirst();
    }

    /** Without a note at the end of a line, or a reply between the lines. */
    private String withoutRemarks() {
      return Stream.concat(
              text.lines().limit(1),
              text.lines().skip(1).filter(line -> ROWS_OWN_LINE.matcher(line).lookingAt()))
          .map(line -> NOTE.matcher(line).replaceFirst(""))
          .collect(Collectors.joining("\n"));
    }

    boolean endsAtCutMark() {
      return text.lines()
          .skip(1)
          .dropWhile(line -> ROWS_OWN_LINE.matcher(line).lookingAt())
          .limit(1)
          .anyMatch(line -> CUT_MARK.matcher(line).lookingAt());
    }

    Optional<MatchResult> whole() {
      return match(WHOLE_ROW, "\\s");
    }

    Optional<MatchResult> shortened() {
      return match(SHORT_ROW, "\\h");
    }
  }

  private IdCtrlText() {}

  static List<Mark> marks(Paste paste) {
    List<Mark> marks = new ArrayList<>();
    for (MatchResult heading : HEADING.matcher(paste.text()).results().toList()) {
      marks.add(new Mark(Tool.ID_CTRL, -1, heading.start(), true));
    }
    for (MatchResult label : LABEL.matcher(paste.text()).results().toList()) {
      Field field = Field.named(label.group(1)).orElseThrow();
      // People write these two of anything, but without nvme-cli's space before the colon.
      boolean everyday = label.group().equals("sn:") || label.group().equals("ver:");
      marks.add(
          new Mark(Tool.ID_CTRL, List.of(Field.values()).indexOf(field), label.start(), !everyday));
    }
    for (MatchResult row : ROW.matcher(paste.text()).results().toList()) {
      int order = Blocks.TABLE + Integer.parseInt(row.group(1));
      marks.add(new Mark(Tool.ID_CTRL, order, row.start(), true));
    }
    return marks;
  }

  static void read(Paste paste, Findings findings) {
    LABEL.matcher(paste.text()).results().forEach(label -> readField(paste, label, findings));
    List<Row> rows = rows(paste, findings);
    for (Row row : rows) {
      Optional<MatchResult> whole = row.whole();
      Optional<MatchResult> match =
          whole.or(() -> row.shortened().filter(found -> isTrimmed(row, found, rows)));
      if (match.isEmpty()) {
        findings.table().cut(row.state, row.line);
        continue;
      }
      findings.row(
          row.state,
          row.line,
          state -> {
            readUpToRanks(match.get(), state);
            whole.ifPresent(all -> readPowers(all, state));
          });
      if (whole.isEmpty()) {
        findings.table().trimmed(row.state, row.line);
      }
      if (row.endsAtCutMark()) {
        findings.table().cutMarkAfter(row.state, row.line);
      }
    }
  }

  private static void readField(Paste paste, MatchResult label, Findings findings) {
    Field field = Field.named(label.group(1)).orElseThrow();
    int line = paste.lineAt(label.start());
    String word = LabelledText.word(paste.text(), label.end());
    switch (field.notation) {
      case TEXT -> LabelledText.readName(paste, label, NEXT_LABEL, field, findings);
      case HEX -> findings.number(field, line, () -> Numerals.hex(word));
      case DECIMAL -> findings.number(field, line, () -> Numerals.whole(word));
    }
  }

  private static List<Row> rows(Paste paste, Findings findings) {
    String text = paste.text();
    List<MatchResult> starts = ROW.matcher(text).results().toList();
    Set<String> states = starts.stream().map(start -> start.group(1)).collect(Collectors.toSet());
    for (MatchResult stub : STUB.matcher(text).results().toList()) {
      boolean inTable = !starts.isEmpty() && stub.start() > starts.getFirst().start();
      if (inTable && !states.contains(stub.group(1))) {
        findings.table().cut(Integer.parseInt(stub.group(1)), paste.lineAt(stub.start()));
      }
    }
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < starts.size(); i++) {
      MatchResult start = starts.get(i);
      int next = i + 1 < starts.size() ? starts.get(i + 1).start() : text.length();
      String body = text.substring(start.end(), Math.min(next, start.end() + LONGEST_ROW));
      int second = body.indexOf("rwt:", body.indexOf("rwt:") + 1);
      if (second >= 0 && !isQuotedAgain(paste, start.end(), start.end() + second)) {
        throw findings.refusal(
            paste.lineAt(start.end() + second),
            "this row has lost its first half; paste the whole power table");
      }
      rows.add(new Row(Integer.parseInt(start.group(1)), paste.lineAt(start.start()), body));
    }
    return rows;
  }

  /** Whether the second half of a row, set apart from the table, repeats one of its lines. */
  private static boolean isQuotedAgain(Paste paste, int lastRow, int half) {
    Matcher ranks = WRITE_RANKS.matcher(paste.text()).region(half, paste.text().length());
    return paste.hasBreak(lastRow, half)
        && ranks.lookingAt()
        && paste.text().indexOf(ranks.group()) < half;
  }

  /**
   * Whether a short row was trimmed on purpose: it stops where another does, or keeps its whole
   * first line. A table's last row that alone is short is where the paste broke off.
   */
  private static boolean isTrimmed(Row row, MatchResult match, List<Row> rows) {
    int kept = ranks(match).size();
    boolean brokeOff = row.equals(rows.getLast()) && (rows.size() > 1 || row.state == 0);
    return (kept > 0 && !brokeOff)
        || rows.stream()
            .limit(DriveProfile.MAX_STATES)
            .filter(other -> !other.equals(row) && other.whole().isEmpty())
            .flatMap(other -> other.shortened().stream())
            .anyMatch(other -> ranks(other).size() == kept);
  }

  private static List<String> ranks(MatchResult match) {
    return IntStream.range(0, RANKS.size())
        .mapToObj(i -> match.group(FIRST_RANK_GROUP + i))
        .takeWhile(Objects::nonNull)
        .toList();
  }

  private static void readUpToRanks(MatchResult match, StateRow row) {
    if (match.group(1) != null) {
      row.maxPower(Numerals.watts(match.group(1)), match.group(2) == null);
    } else {
      row.maxPower(Numerals.whole(match.group(3)), Numerals.hex(match.group(4)));
    }
    row.latencies(whole(match.group(5)), whole(match.group(6)));
    List<String> ranks = ranks(match);
    for (int i = 0; i < ranks.size(); i++) {
      row.rank(RANKS.get(i), whole(ranks.get(i)));
    }
  }

  private static void readPowers(MatchResult match, StateRow row) {
    if (match.group("idlp") != null) {
      row.packedPowers(
          Numerals.whole(match.group("idlp")),
          Numerals.hex(match.group("ips")),
          Numerals.hex(match.group("actp")),
          Numerals.hex(match.group("aps")));
      return;
    }
    row.idlePower(power(match.group("idle")));
    row.activePower(power(match.group("active")));
    if (match.group("workload") != null) {
      row.workload(WORKLOADS.indexOf(match.group("workload")));
    }
  }

  private static long whole(String text) {
    return Numerals.whole(text.replaceFirst("\\.{3}$", ""));
  }

  private static ScaledPower power(String text) {
    return text.endsWith("W") ? Numerals.watts(text) : ScaledPower.NOT_REPORTED;
  }
}

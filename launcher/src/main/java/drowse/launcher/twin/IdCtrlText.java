package drowse.launcher.twin;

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
  private static final int LONGEST_ROW = 1000;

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
      Matcher match = pattern.matcher(text.replaceAll(ignored, "").stripLeading());
      return match.lookingAt() ? Optional.of(match.toMatchResult()) : Optional.empty();
    }

    Optional<MatchResult> whole() {
      return match(WHOLE_ROW, "\\s");
    }

    Optional<MatchResult> shortened() {
      return match(SHORT_ROW, "\\h");
    }
  }

  private IdCtrlText() {}

  static void read(Paste paste, Findings findings) {
    LABEL.matcher(paste.text()).results().forEach(label -> readField(paste, label, findings));
    List<Row> rows = rows(paste, findings);
    boolean trimmed = trimmedAlike(rows);
    if (trimmed) {
      findings.warn(rows.getFirst().line, "every row lacks its last fields, so those are assumed");
    }
    for (Row row : rows) {
      MatchResult match =
          (trimmed ? row.shortened() : row.whole())
              .orElseThrow(() -> findings.cutRow(row.line, row.state));
      findings.row(
          row.state,
          row.line,
          state -> {
            readUpToRanks(match, state);
            if (!trimmed) {
              readPowers(match, state);
            }
          });
    }
  }

  private static void readField(Paste paste, MatchResult label, Findings findings) {
    Field field = Field.named(label.group(1)).orElseThrow();
    int line = paste.lineAt(label.start());
    String word = LabelledText.word(paste.text(), label.end());
    switch (field.notation) {
      case TEXT ->
          findings.text(
              field, line, LabelledText.phrase(paste.text(), label.end(), NEXT_LABEL, field));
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
        throw findings.cutRow(paste.lineAt(stub.start()), stub.group(1));
      }
    }
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < starts.size(); i++) {
      MatchResult start = starts.get(i);
      int next = i + 1 < starts.size() ? starts.get(i + 1).start() : text.length();
      String body = text.substring(start.end(), Math.min(next, start.end() + LONGEST_ROW));
      int second = body.indexOf("rwt:", body.indexOf("rwt:") + 1);
      if (second >= 0) {
        throw findings.refusal(
            paste.lineAt(start.end() + second),
            "this row has lost its first half; paste the whole power table");
      }
      rows.add(new Row(Integer.parseInt(start.group(1)), paste.lineAt(start.start()), body));
    }
    return rows;
  }

  /** Rows that all stop after the same field were trimmed on purpose; a single one was cut. */
  private static boolean trimmedAlike(List<Row> rows) {
    return rows.size() > 1
        && rows.stream().allMatch(row -> row.whole().isEmpty() && row.shortened().isPresent())
        && rows.stream().map(row -> ranks(row.shortened().orElseThrow()).size()).distinct().count()
            == 1;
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

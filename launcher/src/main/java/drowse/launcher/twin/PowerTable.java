package drowse.launcher.twin;

import drowse.nvme.profile.DriveProfile;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** Which rows of a drive's power table were found, and what stands in for the others. */
final class PowerTable {
  private static final int USUAL_STATES = 5;
  private static final String ASK = "'drowse profile import --assume-table'";

  private final Findings findings;

  // Each maps a state to a line.
  private final NavigableMap<Integer, Integer> found = new TreeMap<>();
  private final NavigableMap<Integer, Integer> cut = new TreeMap<>();
  private final NavigableMap<Integer, Integer> trimmed = new TreeMap<>();
  private final NavigableMap<Integer, Integer> beforeCutMark = new TreeMap<>();

  PowerTable(Findings findings) {
    this.findings = findings;
  }

  void found(int state, int line) {
    found.putIfAbsent(state, line);
  }

  /** A row that cannot be read. That is harmless if another block has it. */
  void cut(int state, int line) {
    cut.putIfAbsent(state, line);
  }

  void trimmed(int state, int line) {
    trimmed.putIfAbsent(state, line);
  }

  void cutMarkAfter(int state, int line) {
    beforeCutMark.putIfAbsent(state, line);
  }

  void absorb(PowerTable other) {
    other.found.forEach(this::found);
    other.cut.forEach(this::cut);
    other.trimmed.forEach(this::trimmed);
    other.beforeCutMark.forEach(this::cutMarkAfter);
  }

  boolean isEmpty() {
    return found.isEmpty() && cut.isEmpty();
  }

  int rows() {
    return found.size();
  }

  boolean hasNonOperationalState() {
    return IntStream.range(0, DriveProfile.MAX_STATES)
        .anyMatch(state -> findings.value(key(state, "operational")).orElse(true).equals(false));
  }

  /**
   * Fills in missing rows, or refuses the report if that takes more guessing than was asked for.
   */
  void complete(boolean assume) {
    cut.forEach(
        (state, line) -> {
          if (!found.containsKey(state)) {
            throw findings.cutRow(line, state);
          }
        });
    if (found.isEmpty()) {
      assumeAll(assume);
      return;
    }
    checkEnd();
    found.forEach((state, line) -> fillGapBefore(state, line, assume));
    if (found.firstKey() == 0 && found.keySet().stream().noneMatch(this::isOperational)) {
      throw findings.refusal(
          found.firstEntry().getValue(), "the power table has no operational state");
    }
    trimmed.keySet().removeIf(state -> findings.value(key(state, "idle-power")).isPresent());
    if (!trimmed.isEmpty()) {
      findings.warn(
          trimmed.firstEntry().getValue(),
          (trimmed.size() == found.size() ? "every row" : "the row of ps" + trimmed.firstKey())
              + " lacks its last fields, so those are assumed"
              + (trimmed.size() > 1 && trimmed.size() < found.size() ? ", as in later rows" : ""));
    }
  }

  private void checkEnd() {
    Map.Entry<Integer, Integer> last = found.lastEntry();
    Findings.Fact npss = findings.fields().get(Field.NPSS);
    if (npss != null && !npss.value().equals((long) last.getKey())) {
      throw findings.refusal(
          last.getValue(),
          "the power table ends at ps%d, but npss on line %d says that it ends at ps%s"
              .formatted(last.getKey(), npss.line(), npss.value()));
    }
    Integer mark = beforeCutMark.get(last.getKey());
    if (npss == null && mark != null) {
      findings.note(
          mark, "something was cut out here, so rows after ps" + last.getKey() + " may be missing");
    }
  }

  private void fillGapBefore(int state, int line, boolean assume) {
    Integer before = found.lowerKey(state);
    int first = before == null ? 0 : before + 1;
    if (first == state) {
      return;
    }
    if (before != null && !assume) {
      throw findings.refusal(
          line,
          "the power table has no row for ps%d before ps%d; %s fills the gap"
              .formatted(state - 1, state, ASK));
    }
    for (int missing = first; missing < state; missing++) {
      if (before == null) {
        String next = findings.value(key(state, "max-power")).orElseThrow().toString();
        int watts = new BigDecimal(next.replace(" W", "")).intValue() + 2 * (state - missing) + 1;
        findings.hint(key(missing, "max-power"), Math.min(watts, 655) + ".00 W");
      } else {
        for (String name : List.of("max-power", "operational", "entry-latency", "exit-latency")) {
          findings.hint(key(missing, name), findings.value(key(before, name)).orElseThrow());
        }
      }
    }
    findings.warn(
        line,
        "the power table has no row for %s; assumed: %s"
            .formatted(
                first == state - 1 ? "ps" + first : "ps" + first + " to ps" + (state - 1),
                before == null ? "operational" : "the same as ps" + before));
  }

  /** A laptop drive's table, whose two sleep states Linux both uses. */
  private void assumeAll(boolean asked) {
    if (!asked) {
      throw findings.refusal(
          findings.firstLine(),
          "no power table: paste 'nvme id-ctrl' down to its 'ps 0 : mp:...' rows, or 'smartctl -c'"
              + " with its 'Supported Power States' (before 7.5, only --json=o has them in JSON);"
              + (" or let " + ASK + " put this drive on a typical table"));
    }
    int count =
        findings
            .number(Field.NPSS)
            .map(npss -> (int) Math.min(npss + 1, DriveProfile.MAX_STATES))
            .orElse(USUAL_STATES);
    boolean sleeps = findings.number(Field.APSTA).orElse(1L) != 0;
    int working = sleeps ? Math.max(1, count - 2) : count;
    for (int state = 0; state < count; state++) {
      boolean deepest = state == count - 1;
      if (state < working) {
        findings.hint(key(state, "max-power"), (2 + 2 * (working - 1 - state)) + ".00 W");
      } else {
        findings.hint(key(state, "max-power"), deepest ? "0.0050 W" : "0.0500 W");
        findings.hint(key(state, "operational"), false);
        findings.hint(key(state, "entry-latency"), deepest ? "6 ms" : "1 ms");
        findings.hint(key(state, "exit-latency"), deepest ? "14 ms" : "2 ms");
      }
    }
    findings.note(0, "the whole power table is assumed, and the real drive's will differ");
  }

  private boolean isOperational(int state) {
    return findings.value(key(state, "operational")).orElse(false).equals(true);
  }

  private static String key(int state, String name) {
    return "ps" + state + "." + name;
  }
}

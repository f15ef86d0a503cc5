package drowse.launcher.twin;

import drowse.nvme.profile.ScaledPower;
import drowse.nvme.text.Units;
import java.util.List;
import java.util.Objects;
import java.util.function.LongUnaryOperator;
import java.util.function.ToLongFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the text of {@code smartctl -a}, {@code -c} or {@code -x}. */
final class SmartctlText {
  private static final Pattern NEXT_LABEL =
      label("(?:Serial Number|Firmware Version):|PCI Vendor|IEEE OUI|Supported Power");

  private static final Pattern ROW =
      Pattern.compile("(?<!\\S)(\\d{1,3})\\s++([+-])\\s++(\\d{1,3}(?:[.,]\\d{1,4})?\\s?W)");
  private static final Pattern PRINTED_WATTS = Pattern.compile("\\d++[.,](?:\\d\\d){1,2}\\s?W");
  private static final String NUMBER = "\\s++(\\d[\\d.,'’]*+)";
  private static final String UP_TO_LATENCIES =
      "\\s++([\\d.,]++\\s?W|[-?])".repeat(2) + NUMBER.repeat(4);
  private static final Pattern COLUMNS =
      Pattern.compile(UP_TO_LATENCIES + NUMBER.repeat(2) + "(?!\\S)");

  /** A space can group digits only where wider gaps part the columns. */
  private static final Pattern SPACED_COLUMNS =
      Pattern.compile(UP_TO_LATENCIES + "\\h{2,}+(\\d{1,3}(?: \\d{3}){0,3})".repeat(2) + "(?=\\n)");

  private static final Pattern SURPLUS =
      Pattern.compile("(?:\\h++\\d{1,3}){2,6}\\n|\\h++\\d{3}\\n");
  private static final Pattern STRAY = Pattern.compile("\\s++(\\d{1,9})(?:\\n|\\h++[+-](?!\\S))");
  private static final Pattern AFTER_ROW = Pattern.compile("(?:\\d|Ex_Lat)\\h++$");
  private static final Pattern WORDS = Pattern.compile("[.,;!?)](?!\\.)|\\h++\\p{L}{2}");
  private static final Pattern CUT_MARK = Pattern.compile("\\s++[\\[(]?" + Paste.ELLIPSIS);
  private static final Pattern VERSION = Pattern.compile("(\\d)[.,](\\d{1,2})(?:\\.(\\d{1,2}))?");

  /** smartctl's order of the rank columns, RL RT WL WT. */
  private static final List<String> RANKS = List.of("rrl", "rrt", "rwl", "rwt");

  /** From the start of a row's Active column to the end of its Ent_Lat, and Ex_Lat after that. */
  private static final int ALIGNED_WIDTH = 40;

  private static final int LAST_COLUMN_WIDTH = 8;

  private final Paste paste;
  private final Findings findings;

  private SmartctlText(Paste paste, Findings findings) {
    this.paste = paste;
    this.findings = findings;
  }

  static void read(Paste paste, Findings findings) {
    SmartctlText reader = new SmartctlText(paste, findings);
    reader.readIdentity();
    reader.readCapabilities();
    reader.readTable();
    reader.doubtLoneName();
  }

  /** A name that stands apart above a table, and not in smartctl's column, may be the laptop's. */
  private void doubtLoneName() {
    String text = paste.text();
    boolean apart = paste.hasBreak(0, text.indexOf('\n') + 1);
    if (apart && findings.fields().size() == 1 && !SmartctlMarks.isAligned(paste, 0)) {
      findings.fields().values().stream()
          .filter(fact -> fact.value() instanceof String && fact.line() == paste.lineAt(0))
          .forEach(
              fact ->
                  findings.note(
                      fact.line(), "check that '" + fact.value() + "' is about the drive"));
    }
  }

  private void readIdentity() {
    name("Model Number:", Field.MN);
    name("Serial Number:", Field.SN);
    name("Firmware Version:", Field.FR);
    number("PCI Vendor(?:/Subsystem)? ID:", Field.VID, Numerals::hex);
    number("PCI Vendor(?:/| )Subsystem ID:", Field.SSVID, Numerals::hex);
    number("IEEE OUI Identifier:", Field.IEEE, Numerals::hex);
    number("Controller ID:", Field.CNTLID, Numerals::whole);
    number("NVMe Version:", Field.VER, SmartctlText::version);
  }

  private void readCapabilities() {
    number("Number of Namespaces:", Field.NN, Numerals::whole);
    number("Optional Admin Commands \\(", Field.OACS, SmartctlText::inBrackets);
    number("Optional NVM Commands \\(", Field.ONCS, SmartctlText::inBrackets);
    number("Log Page Attributes \\(", Field.LPA, SmartctlText::inBrackets);
    number("Maximum Data Transfer Size:", Field.MDTS, word -> dashOr(word, SmartctlText::mdts));
    number(
        "Warning Comp. Temp. Threshold:", Field.WCTEMP, word -> dashOr(word, SmartctlText::kelvin));
    number(
        "Critical Comp. Temp. Threshold:",
        Field.CCTEMP,
        word -> dashOr(word, SmartctlText::kelvin));
    for (MatchResult size : find(label("Namespace 1 Formatted LBA Size: (512|4096)\\b"))) {
      findings.setting(
          "storage.block-size", paste.lineAt(size.start()), Long.valueOf(size.group(1)));
    }
  }

  private void readTable() {
    String text = paste.text();
    List<MatchResult> starts = rowStarts(paste);
    for (int i = 0; i < starts.size(); i++) {
      MatchResult start = starts.get(i);
      int line = paste.lineAt(start.start());
      int next = i + 1 < starts.size() ? starts.get(i + 1).start() : text.length();
      Matcher columns = SPACED_COLUMNS.matcher(text).region(start.end(), next);
      if (!columns.lookingAt()) {
        columns.usePattern(COLUMNS);
      }
      int state = Integer.parseInt(start.group(1));
      if (!columns.lookingAt() || lostDigits(columns)) {
        findings.table().cut(state, line);
        continue;
      }
      if (SURPLUS.matcher(text).region(columns.end(), next).lookingAt()) {
        throw findings.refusal(
            line,
            "the row of ps%d has more numbers than columns; take the spaces out of its latencies"
                .formatted(state));
      }
      Matcher stray = STRAY.matcher(text).region(columns.end(), next);
      if (stray.lookingAt()) {
        boolean nextRow = Integer.parseInt(stray.group(1)) == state + 1;
        throw findings.cutRow(paste.lineAt(stray.start(1)), nextRow ? state + 1 : state);
      }
      findings.row(state, line, row -> readRow(start, columns, row));
      Matcher mark = CUT_MARK.matcher(text).region(columns.end(), next);
      if (mark.lookingAt()) {
        findings.table().cutMarkAfter(state, paste.lineAt(mark.end() - 1));
      }
    }
  }

  static List<MatchResult> rowStarts(Paste paste) {
    return ROW.matcher(paste.text()).results().filter(start -> !isProse(paste, start)).toList();
  }

  /** Such as "it idles at 3 - 4W". A row that was cut still starts a line, or follows a row. */
  private static boolean isProse(Paste paste, MatchResult start) {
    String text = paste.text();
    if (COLUMNS.matcher(text).region(start.end(), text.length()).lookingAt()) {
      return false;
    }
    boolean placed =
        paste.startsLine(start.start())
            || AFTER_ROW
                .matcher(text.substring(Math.max(0, start.start() - 12), start.start()))
                .find();
    return !placed
        || !PRINTED_WATTS.matcher(start.group(3)).matches()
        || WORDS.matcher(text).region(start.end(), text.length()).lookingAt();
  }

  /** Where the columns are still aligned, a last one that ends early has lost its last digits. */
  private static boolean lostDigits(Matcher columns) {
    return columns.end(7) - columns.start() == ALIGNED_WIDTH
        && columns.end(8) - columns.end(7) < LAST_COLUMN_WIDTH
        && columns.group().matches("[ -~]*");
  }

  private static void readRow(MatchResult start, MatchResult columns, StateRow row) {
    ScaledPower max = Numerals.watts(start.group(3));
    row.maxPower(max, start.group(2).equals("+"));
    row.smartctlPowers(max, power(columns.group(2)), power(columns.group(1)));
    for (int i = 0; i < RANKS.size(); i++) {
      row.rank(RANKS.get(i), Numerals.whole(columns.group(3 + i)));
    }
    row.latencies(Numerals.whole(columns.group(7)), Numerals.whole(columns.group(8)));
  }

  private void name(String label, Field field) {
    find(label(label)).stream()
        .findFirst()
        .ifPresent(match -> LabelledText.readName(paste, match, NEXT_LABEL, field, findings));
  }

  private void number(String label, Field field, ToLongFunction<String> parser) {
    for (MatchResult match : find(label(label))) {
      String word = LabelledText.word(paste.text(), match.end());
      findings.number(field, paste.lineAt(match.start()), () -> parser.applyAsLong(word));
    }
  }

  private List<MatchResult> find(Pattern pattern) {
    return pattern.matcher(paste.text()).results().toList();
  }

  static Pattern label(String words) {
    return Pattern.compile(words.replace(" ", "\\s++"));
  }

  static long version(String word) {
    if (word.equals("<1.2")) {
      return 0;
    }
    Matcher match = VERSION.matcher(word);
    if (!match.matches()) {
      throw new IllegalArgumentException("'" + Numerals.printable(word) + "' is not a version");
    }
    return Long.parseLong(match.group(1)) << 16
        | Long.parseLong(match.group(2)) << 8
        | Long.parseLong(Objects.requireNonNullElse(match.group(3), "0"));
  }

  private static long inBrackets(String word) {
    return Numerals.hex(word.replace("):", ""));
  }

  private static long dashOr(String word, LongUnaryOperator convert) {
    return word.equals("-") ? 0 : convert.applyAsLong(Numerals.whole(word));
  }

  static long mdts(long pages) {
    if (Long.bitCount(pages) != 1) {
      throw new IllegalArgumentException(pages + " pages is not a power of two");
    }
    return Long.numberOfTrailingZeros(pages);
  }

  static long kelvin(long celsius) {
    return celsius + Units.ZERO_CELSIUS;
  }

  private static ScaledPower power(String text) {
    return text.endsWith("W") ? Numerals.watts(text) : ScaledPower.NOT_REPORTED;
  }
}

package drowse.launcher.twin;

import drowse.launcher.twin.Blocks.Mark;
import drowse.launcher.twin.Blocks.Tool;
import drowse.nvme.profile.ScaledPower;
import drowse.nvme.profile.ScaledPower.Scale;
import java.math.BigDecimal;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads FreeBSD's {@code nvmecontrol identify} and {@code nvmecontrol power -l}. */
final class NvmecontrolText {
  private static final Pattern START =
      Pattern.compile(
          "(?m)Controller Capabilities/Features|^Vendor ID:(?=\\h++\\p{XDigit}{4}\\nSubsystem)"
              + "|Power States Supported:");
  private static final Pattern ROW =
      Pattern.compile("(?<!\\S)(\\d{1,2}):\\h++(\\d{1,3}\\.\\d{4})W(\\*?)");
  private static final Pattern COLUMNS =
      Pattern.compile(
          "\\s*+(\\d{1,7}\\.\\d{3})ms".repeat(2)
              + "\\s++(\\d{1,3})".repeat(4)
              + "\\s++(\\d{1,3}\\.\\d{4})W".repeat(2)
              + "\\s++(\\d)");
  private static final Pattern NEXT_LABEL =
      SmartctlText.label("Model Number:|Firmware Version:|Recommended Arb|IEEE OUI");
  private static final List<String> RANKS = List.of("rrt", "rrl", "rwt", "rwl");
  private static final String HEX = "((?:0x)?\\p{XDigit}{4})\\b";

  private NvmecontrolText() {}

  static List<Mark> marks(Paste paste) {
    return Stream.concat(
            START.matcher(paste.text()).results().map(start -> mark(0, start)),
            ROW.matcher(paste.text())
                .results()
                .map(row -> mark(Blocks.TABLE + Integer.parseInt(row.group(1)), row)))
        .toList();
  }

  private static Mark mark(int order, MatchResult match) {
    return new Mark(Tool.NVMECONTROL, order, match.start(), true);
  }

  static void read(Paste paste, Findings findings) {
    name(paste, findings, "Serial Number:", Field.SN);
    name(paste, findings, "Model Number:", Field.MN);
    name(paste, findings, "Firmware Version:", Field.FR);
    number(paste, findings, "Vendor ID: " + HEX, Field.VID, Numerals::hex);
    number(paste, findings, "Subsystem Vendor ID: " + HEX, Field.SSVID, Numerals::hex);
    number(paste, findings, "Controller ID: " + HEX, Field.CNTLID, Numerals::hex);
    number(paste, findings, "Version: (\\d\\.\\d\\.\\d)", Field.VER, SmartctlText::version);
    number(paste, findings, "Number of Namespaces: (\\d++)", Field.NN, Numerals::whole);
    number(
        paste,
        findings,
        "IEEE OUI Identifier: (\\p{XDigit}{2} \\p{XDigit}{2} \\p{XDigit}{2})",
        Field.IEEE,
        bytes -> Numerals.hex(String.join("", List.of(bytes.split("\\s+", -1)).reversed())));
    number(
        paste,
        findings,
        "Power States Supported: (\\d++)",
        Field.NPSS,
        count -> Numerals.whole(count) - 1);
    for (MatchResult start : ROW.matcher(paste.text()).results().toList()) {
      int state = Integer.parseInt(start.group(1));
      int line = paste.lineAt(start.start());
      Matcher columns = COLUMNS.matcher(paste.text()).region(start.end(), paste.text().length());
      if (columns.lookingAt()) {
        findings.row(state, line, row -> readRow(start, columns, row));
      } else {
        findings.table().cut(state, line);
      }
    }
  }

  private static void readRow(MatchResult start, MatchResult columns, StateRow row) {
    boolean operational = start.group(3).isEmpty();
    row.maxPower(power(start.group(2), operational), operational);
    row.latencies(digits(columns.group(1)), digits(columns.group(2)));
    for (int i = 0; i < RANKS.size(); i++) {
      row.rank(RANKS.get(i), Numerals.whole(columns.group(3 + i)));
    }
    if (digits(columns.group(7)) > 0) {
      row.idlePower(power(columns.group(7), false));
    }
    if (digits(columns.group(8)) > 0) {
      row.activePower(power(columns.group(8), true));
      row.workload(Numerals.whole(columns.group(9)));
    }
  }

  /** nvmecontrol hides the scale; drives mostly give the power of work in centiwatts. */
  private static ScaledPower power(String watts, boolean atWork) {
    long fine = digits(watts);
    return fine % 100 == 0 && (atWork || fine > 0xffff)
        ? Numerals.power(fine / 100, Scale.CENTIWATT.code())
        : Numerals.power(fine, Scale.TENTH_MILLIWATT.code());
  }

  private static long digits(String decimal) {
    return new BigDecimal(decimal).unscaledValue().longValue();
  }

  private static void name(Paste paste, Findings findings, String label, Field field) {
    Matcher match = SmartctlText.label(label).matcher(paste.text());
    if (match.find()) {
      LabelledText.readName(paste, match.toMatchResult(), NEXT_LABEL, field, findings);
    }
  }

  private static void number(
      Paste paste, Findings findings, String line, Field field, ToLongFunction<String> parser) {
    Matcher match = SmartctlText.label("(?m)^" + line).matcher(paste.text());
    if (match.find()) {
      findings.number(field, paste.lineAt(match.start()), () -> parser.applyAsLong(match.group(1)));
    }
  }
}

package drowse.launcher.twin;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Reads the JSON of {@code nvme id-ctrl -o json} and of {@code smartctl -j}. */
final class JsonReport implements JsonScanner.Listener {
  private static final Map<String, Field> SMARTCTL_FIELDS =
      Map.ofEntries(
          Map.entry("model_name", Field.MN),
          Map.entry("serial_number", Field.SN),
          Map.entry("firmware_version", Field.FR),
          Map.entry("nvme_pci_vendor.id", Field.VID),
          Map.entry("nvme_pci_vendor.subsystem_id", Field.SSVID),
          Map.entry("nvme_ieee_oui_identifier", Field.IEEE),
          Map.entry("nvme_controller_id", Field.CNTLID),
          Map.entry("nvme_version.value", Field.VER),
          Map.entry("nvme_number_of_namespaces", Field.NN),
          Map.entry("nvme_optional_admin_commands.value", Field.OACS),
          Map.entry("nvme_optional_nvm_commands.value", Field.ONCS),
          Map.entry("nvme_log_page_attributes.value", Field.LPA));

  private static final Pattern ONCE =
      Pattern.compile(
          "\"(vid|sn|mn|fr|psds|json_format_version|model_name|serial_number|nvme_power_states)\"\\s*+:");

  private final Findings findings;
  private JsonRow row = new JsonRow();

  /** Rows carry no number, so they count only between the two ends of their array. */
  private boolean inArray;

  private int rows;
  private int lastRowLine;
  private int gapLine;

  private JsonReport(Findings findings) {
    this.findings = findings;
  }

  /** One block for each document: a new one starts where a key comes again that each has once. */
  static List<Findings> read(Paste paste, String source) {
    List<Findings> blocks = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    int start = 0;
    for (MatchResult key : ONCE.matcher(paste.text()).results().toList()) {
      if (!seen.add(key.group(1))) {
        blocks.add(readDocument(paste.slice(start, key.start()), source));
        start = key.start();
        seen.retainAll(Set.of(key.group(1)));
      }
    }
    blocks.add(readDocument(paste.slice(start, paste.text().length()), source));
    return blocks;
  }

  private static Findings readDocument(Paste paste, String source) {
    Findings findings = new Findings(source);
    JsonReport report = new JsonReport(findings);
    JsonScanner.scan(paste, report);
    report.checkNoRowIsOpen();
    if (report.rows > 0 && findings.number(Field.NPSS).isEmpty()) {
      throw findings.refusal(
          report.lastRowLine,
          "the power table breaks off after ps" + (report.rows - 1) + ", with no ']'");
    }
    return findings;
  }

  @Override
  public void member(String parent, String key, String value, int line) {
    String path = parent.isEmpty() ? key : parent + "." + key;
    if (JsonRow.has(path)) {
      row.put(path, value, line);
      return;
    }
    LongSupplier number = () -> Numerals.whole(value);
    switch (path) {
      case "nvme_maximum_data_transfer_pages" ->
          findings.number(Field.MDTS, line, () -> SmartctlText.mdts(number.getAsLong()));
      case "nvme_composite_temperature_threshold.warning" ->
          findings.number(Field.WCTEMP, line, () -> SmartctlText.kelvin(number.getAsLong()));
      case "nvme_composite_temperature_threshold.critical" ->
          findings.number(Field.CCTEMP, line, () -> SmartctlText.kelvin(number.getAsLong()));
      case "formatted_lba_size" -> {
        if (value.matches("512|4096")) {
          findings.setting("storage.block-size", line, number.getAsLong());
        }
      }
      default -> fieldOf(path, key).ifPresent(field -> record(field, value, line));
    }
  }

  /** Scripts often nest a tool's output under a key of their own. */
  private static Optional<Field> fieldOf(String path, String key) {
    return Optional.ofNullable(SMARTCTL_FIELDS.getOrDefault(path, SMARTCTL_FIELDS.get(key)))
        .or(() -> Field.named(key));
  }

  private void record(Field field, String value, int line) {
    if (field.notation == Field.Notation.TEXT) {
      findings.text(field, line, value);
    } else {
      findings.number(field, line, () -> Numerals.whole(value));
    }
  }

  @Override
  public void itemBoundary(int line) {
    if (!row.isStarted()) {
      row = new JsonRow();
      return;
    }
    if (!inArray) {
      throw findings.refusal(row.line(), "the power table has lost its start, the '['");
    }
    lastRowLine = row.line();
    findings.row(rows++, row.line(), row::copyTo);
    row = new JsonRow();
  }

  @Override
  public void arrayStart() {
    checkNoRowIsOpen();
    inArray = true;
    gapLine = 0;
    rows = 0;
  }

  @Override
  public void arrayEnd() {
    checkNoRowIsOpen();
    if (rows > 0 && gapLine > 0) {
      throw findings.refusal(gapLine, "rows were cut out here; paste the whole power table");
    }
    inArray = false;
    rows = 0;
  }

  @Override
  public void gap(int line) {
    if (gapLine == 0 && !row.isStarted()) {
      gapLine = line;
    }
  }

  private void checkNoRowIsOpen() {
    if (row.isStarted()) {
      throw findings.cutRow(row.line(), rows);
    }
  }
}

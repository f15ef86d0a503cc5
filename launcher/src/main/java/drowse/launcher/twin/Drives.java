package drowse.launcher.twin;

import drowse.launcher.twin.Blocks.Block;
import drowse.launcher.twin.Findings.Fact;
import drowse.nvme.text.Names;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The drives of a report: its blocks, grouped so that those of one drive agree. */
final class Drives {
  private static final int MOST_DRIVES = 64;
  private static final Pattern MASKED = Pattern.compile("(?i)x{3}|[*#?_]{2}|\\*|\\.{3}|[<\\[]");
  private static final Pattern WATTS = Pattern.compile("\\d++\\.\\d++ W");

  private record Difference(int line, String text) {}

  private final String source;
  private final List<Findings> drives = new ArrayList<>();
  private final List<Findings> uncertain = new ArrayList<>();

  Drives(Paste paste, String source) {
    this.source = source;
    List<Findings> blocks = new ArrayList<>(JsonReport.read(paste, source));
    for (Block block : Blocks.cut(paste)) {
      Findings findings = new Findings(source);
      switch (block.tool()) {
        case ID_CTRL -> IdCtrlText.read(block.paste(), findings);
        case SMARTCTL -> SmartctlText.read(block.paste(), findings);
        case NVMECONTROL -> NvmecontrolText.read(block.paste(), findings);
        case PROMPT, OTHER -> {}
      }
      (block.certain() ? blocks : uncertain).add(findings);
    }
    blocks.removeIf(Findings::isEmpty);
    blocks.sort(Comparator.comparingInt(Findings::firstLine));
    blocks.forEach(this::add);
  }

  List<Findings> all() {
    return List.copyOf(drives);
  }

  /** The drive with this number, counted from 1; without a number, the only one. */
  Findings pick(@Nullable Integer number) {
    if (number != null && (number < 1 || number > Math.max(1, drives.size()))) {
      throw new Findings(source).refusal(0, "there is no drive " + number + listing());
    }
    if (number == null && drives.size() > 1) {
      Difference first = difference(drives.getFirst(), drives.get(1)).orElseThrow();
      throw drives
          .getFirst()
          .refusal(
              first.line,
              "%s different drives in one file: %s; choose with 'drowse profile import --pick N'%s"
                  .formatted(drives.size() == 2 ? "two" : drives.size(), first.text, listing()));
    }
    Findings drive =
        drives.isEmpty() ? new Findings(source) : drives.get(number == null ? 0 : number - 1);
    for (Findings block : uncertain) {
      block.fields().forEach((field, fact) -> noteUnused(drive, field, fact));
    }
    return drive;
  }

  private static void noteUnused(Findings drive, Field field, Fact fact) {
    if (field != Field.SN && !drive.fields().containsKey(field)) {
      drive.note(
          fact.line(),
          "'%s' is not taken as %s: nothing shows that this line is about the drive"
              .formatted(fact.value(), Names.of(field)));
    }
  }

  private String listing() {
    StringBuilder list = new StringBuilder();
    for (int i = 0; i < drives.size(); i++) {
      Findings drive = drives.get(i);
      list.append(
          "\n  %d  %s, firmware %s, %d power states, from line %d"
              .formatted(
                  i + 1,
                  drive.text(Field.MN).orElse("unknown model"),
                  drive.text(Field.FR).orElse("unknown"),
                  drive.table().rows(),
                  drive.firstLine()));
    }
    return list.toString();
  }

  /** A block belongs to the latest drive that it does not contradict. */
  private void add(Findings block) {
    List<Findings> fitting =
        drives.stream().filter(drive -> difference(drive, block).isEmpty()).toList();
    if (fitting.isEmpty()) {
      if (drives.size() == MOST_DRIVES) {
        throw block.refusal(block.firstLine(), "a report holds at most " + MOST_DRIVES + " drives");
      }
      drives.add(block);
      return;
    }
    Findings drive = fitting.getLast();
    if (fitting.size() > 1 && block.text(Field.MN).isEmpty()) {
      fitting.forEach(
          each ->
              each.note(
                  block.firstLine(),
                  "this output names no drive; it is taken for that of line " + drive.firstLine()));
    }
    Fact taken = drive.fields().get(Field.FR);
    Fact other = block.fields().get(Field.FR);
    if (taken != null && other != null && !taken.value().equals(other.value())) {
      drive.note(
          other.line(),
          "the firmware is '%s' here but '%s' on line %d; the twin has '%2$s'"
              .formatted(other.value(), taken.value(), taken.line()));
    }
    if (isMasked(drive, block) && !isMasked(block, drive) && block.text(Field.SN).isPresent()) {
      drive.forget(Field.SN);
    }
    drive.absorb(block);
  }

  /** A serial number does not change the twin, and one drive may have had two firmwares. */
  private static Optional<Difference> difference(Findings drive, Findings block) {
    boolean sameModel =
        drive.text(Field.MN).isPresent() && drive.text(Field.MN).equals(block.text(Field.MN));
    boolean masked = isMasked(drive, block) || isMasked(block, drive);
    boolean twoUnits = !masked && differs(drive.fields(), block.fields(), Field.SN);
    List<Field> fields = new ArrayList<>(List.of(Field.values()));
    fields.addFirst(Field.MN);
    fields.removeIf(
        field ->
            (field == Field.SN && (sameModel || masked))
                || (field == Field.FR && sameModel && !twoUnits));
    for (Field field : fields) {
      if (differs(drive.fields(), block.fields(), field)) {
        return describe(drive.fields(), block.fields(), field, Names.of(field));
      }
    }
    return block.settings().keySet().stream()
        .filter(key -> differs(drive.settings(), block.settings(), key))
        .findFirst()
        .flatMap(key -> describe(drive.settings(), block.settings(), key, key));
  }

  /** Whether a serial number has marks in it, or is only the start of the other. */
  private static boolean isMasked(Findings findings, Findings other) {
    String whole = other.text(Field.SN).orElse("");
    return findings
        .text(Field.SN)
        .filter(MASKED.asPredicate().or(part -> whole.startsWith(part) && !whole.equals(part)))
        .isPresent();
  }

  private static <K> boolean differs(Map<K, Fact> ours, Map<K, Fact> theirs, K key) {
    Fact one = ours.get(key);
    Fact other = theirs.get(key);
    return one != null && other != null && !plain(one).equals(plain(other));
  }

  /** Not every tool shows a power's scale. */
  private static Object plain(Fact fact) {
    return fact.value() instanceof String text && WATTS.matcher(text).matches()
        ? new BigDecimal(text.replace(" W", "")).stripTrailingZeros()
        : fact.value();
  }

  private static <K> Optional<Difference> describe(
      Map<K, Fact> earlier, Map<K, Fact> later, K key, String name) {
    return Optional.ofNullable(earlier.get(key))
        .flatMap(
            first ->
                Optional.ofNullable(later.get(key))
                    .map(
                        second ->
                            new Difference(
                                second.line(), Findings.contrast(key, name, first, second))));
  }
}

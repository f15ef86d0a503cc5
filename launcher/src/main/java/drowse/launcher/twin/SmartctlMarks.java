package drowse.launcher.twin;

import drowse.launcher.twin.Blocks.Mark;
import drowse.launcher.twin.Blocks.Tool;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds smartctl's labels and rows, and tells them from the same words about something else. */
final class SmartctlMarks {
  private static final List<Pattern> LABELS =
      Stream.of(
              "START OF INFORMATION",
              "Model Number:",
              "Serial Number:",
              "Firmware Version:",
              "PCI Vendor(?:/Subsystem)? ID:",
              "IEEE OUI Identifier:",
              "Controller ID:",
              "NVMe Version:",
              "Number of Namespaces:",
              "Namespace 1 Formatted",
              "Optional Admin Commands \\(",
              "Optional NVM Commands \\(",
              "Log Page Attributes \\(",
              "Maximum Data Transfer Size:",
              "Warning Comp. Temp. Threshold:",
              "Critical Comp. Temp. Threshold:",
              "Supported Power States")
          .map(SmartctlText::label)
          .toList();
  private static final int MODEL = 1;
  private static final int FIRMWARE = 3;
  private static final List<Integer> SHARED_WITH_NVMECONTROL = List.of(1, 2, 3, 5, 6, 8);

  /** smartctl starts an NVMe drive's values in this column. */
  private static final int VALUE_COLUMN = 36;

  /** More than a label and its value take. */
  private static final int NEAR = 120;

  private static final Pattern UP_TO_VALUE = Pattern.compile("[^:]++: *+");
  private static final Pattern AFTER_HDPARMS_HEADING = Pattern.compile("(?<=media\\s{1,32})");

  private SmartctlMarks() {}

  static List<Mark> find(Paste paste) {
    List<Mark> all = new ArrayList<>();
    for (int order = 0; order < LABELS.size(); order++) {
      Matcher label = LABELS.get(order).matcher(paste.text());
      while (label.find()) {
        boolean telling = !isName(order) || isAligned(paste, label.start());
        all.add(new Mark(Tool.SMARTCTL, order, label.start(), telling));
      }
    }
    SmartctlText.rowStarts(paste).stream()
        .map(
            row ->
                new Mark(
                    Tool.SMARTCTL,
                    Blocks.TABLE + Integer.parseInt(row.group(1)),
                    row.start(),
                    true))
        .forEach(all::add);
    all.sort(Comparator.comparingInt(Mark::start));
    List<Mark> marks = new ArrayList<>();
    for (int i = 0; i < all.size(); i++) {
      Mark mark = all.get(i);
      // "BIOS Firmware Version:" is another label. It ends the block, as it is not smartctl's.
      boolean ours = mark.telling() || paste.startsLine(mark.start()) || isRunOn(all, i, paste);
      marks.add(ours ? mark : new Mark(Tool.OTHER, 0, mark.start(), false));
    }
    return marks;
  }

  /** Whether another device's output, once begun, may go on with this label. */
  static boolean suitsAnyDevice(Mark mark, Paste paste) {
    return !mark.telling()
        && (mark.order() != MODEL
            || AFTER_HDPARMS_HEADING
                .matcher(paste.text())
                .useTransparentBounds(true)
                .region(mark.start(), mark.start())
                .matches());
  }

  static boolean isAlsoNvmecontrols(Mark mark) {
    return SHARED_WITH_NVMECONTROL.contains(mark.order());
  }

  private static boolean isName(int order) {
    return order >= MODEL && order <= FIRMWARE;
  }

  static boolean isAligned(Paste paste, int start) {
    Matcher label = UP_TO_VALUE.matcher(paste.text()).region(start, paste.text().length());
    return label.lookingAt() && label.end() - start == VALUE_COLUMN;
  }

  /** Whether a label is in mid-line because the output's lines were joined. */
  private static boolean isRunOn(List<Mark> marks, int i, Paste paste) {
    Mark mark = marks.get(i);
    boolean led = i > 0 && follows(marks.get(i - 1), mark, paste);
    boolean leads = i + 1 < marks.size() && follows(mark, marks.get(i + 1), paste);
    return (led && leads && !paste.startsLine(marks.get(i + 1).start()))
        || (led && marks.get(i - 1).order() + 1 == mark.order() && leads)
        || (led && onOneLine(marks.get(i - 1), mark, paste))
        || (leads && onOneLine(mark, marks.get(i + 1), paste));
  }

  private static boolean follows(Mark first, Mark second, Paste paste) {
    return second.order() > first.order()
        && second.start() - first.start() < NEAR
        && !paste.hasBreak(first.start(), second.start());
  }

  private static boolean onOneLine(Mark first, Mark second, Paste paste) {
    return paste.text().indexOf('\n', first.start(), second.start()) < 0;
  }
}

package drowse.launcher.twin;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Cuts a paste into blocks, each printed by one run of one tool. A tool prints its labels in a
 * fixed order, so a block ends at a label out of order, at another tool's label, or at a prompt.
 */
final class Blocks {
  /** Who printed a block. */
  enum Tool {
    ID_CTRL,
    SMARTCTL,
    NVMECONTROL,
    /** A command line, which ends whatever came before. */
    PROMPT,
    /** Output about a laptop, a dock or another kind of disk, which shares labels with smartctl. */
    OTHER
  }

  /**
   * A heading, label or row that a tool prints.
   *
   * @param order its place in the tool's output
   * @param telling whether it can only be that tool's, on an NVMe drive
   */
  record Mark(Tool tool, int order, int start, boolean telling) {}

  /**
   * A stretch of the paste.
   *
   * @param certain false if its labels could as well describe something else
   */
  record Block(Tool tool, Paste paste, boolean certain) {}

  /** The order of a table's heading; its rows follow. */
  static final int TABLE = 100;

  private static final Pattern PROMPT =
      Pattern.compile(
          "(?m)^(?:(?:\\[?[\\w.-]{1,40}@[^\\n$#%]{1,80}[$#%]|[$%❯➜])\\h"
              + "|(?:sudo\\h)?(?:smartctl\\h++[-/]|nvme\\h++(?:id-|list)|nvmecontrol\\h|lspci\\b"
              + "|dmesg\\b|dmidecode\\b|fwupdmgr\\h|hdparm\\h|cat\\h))[^\\n]{0,200}");
  private static final Pattern OTHER_DEVICE =
      Pattern.compile(
          "ATA\\s++device,|Device\\s++Model:|Manufacturer:|Product(?:\\s++Name)?:|Device\\s++ID:");

  private Blocks() {}

  static List<Block> cut(Paste paste) {
    List<Mark> marks =
        Stream.of(
                IdCtrlText.marks(paste),
                SmartctlMarks.find(paste),
                NvmecontrolText.marks(paste),
                find(PROMPT, paste, Tool.PROMPT),
                find(OTHER_DEVICE, paste, Tool.OTHER))
            .flatMap(List::stream)
            .sorted(Comparator.comparingInt(Mark::start))
            .toList();
    List<List<Mark>> runs = new ArrayList<>();
    for (Mark mark : marks) {
      if (runs.isEmpty() || !continues(runs.getLast(), mark, paste)) {
        runs.add(new ArrayList<>());
      }
      runs.getLast().add(mark);
    }
    List<Block> blocks = new ArrayList<>();
    for (int i = 0; i < runs.size(); i++) {
      List<Mark> run = runs.get(i);
      int end = i + 1 < runs.size() ? runs.get(i + 1).getFirst().start : paste.text().length();
      Tool tool = run.getFirst().tool;
      boolean certain =
          run.stream().anyMatch(Mark::telling)
              || run.size() > 2
              || (i > 0 && isCommandFor(tool, blocks.getLast()));
      blocks.add(new Block(tool, paste.slice(run.getFirst().start, end), certain));
    }
    return blocks;
  }

  private static boolean continues(List<Mark> run, Mark mark, Paste paste) {
    Tool tool = run.getFirst().tool;
    if (mark.tool == Tool.SMARTCTL && tool == Tool.OTHER) {
      return SmartctlMarks.suitsAnyDevice(mark, paste);
    }
    if (mark.tool == Tool.SMARTCTL && tool == Tool.NVMECONTROL) {
      return SmartctlMarks.isAlsoNvmecontrols(mark)
          && run.stream().noneMatch(seen -> seen.tool == mark.tool && seen.order == mark.order);
    }
    return mark.tool == tool && mark.tool == run.getLast().tool && mark.order > run.getLast().order;
  }

  private static boolean isCommandFor(Tool tool, Block before) {
    String command = before.paste.text().lines().findFirst().orElse("");
    return before.tool == Tool.PROMPT
        && command.contains(tool == Tool.ID_CTRL ? "id-ctrl" : "smartctl");
  }

  private static List<Mark> find(Pattern pattern, Paste paste, Tool tool) {
    return pattern
        .matcher(paste.text())
        .results()
        .map(MatchResult::start)
        .map(start -> new Mark(tool, 0, start, false))
        .toList();
  }
}

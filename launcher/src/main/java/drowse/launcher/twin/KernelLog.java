package drowse.launcher.twin;

import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Takes from Linux's log what it repeats of Identify, where no tool's output has that. */
final class KernelLog {
  private static final long PAGES_PER_MIB = 256;
  private static final Pattern LINE = Pattern.compile("\\bnvme (nvme\\d{1,3}): ([^\\n]{0,200})");
  private static final Pattern FUNCTION =
      Pattern.compile("pci function \\p{XDigit}{4,5}:(" + PciListing.ADDRESS + ")");
  private static final Pattern SHUTDOWN =
      Pattern.compile("(?:Shutdown timeout|D3 entry latency) set to (\\d{1,2}) seconds");
  private static final Pattern HOST_MEMORY =
      Pattern.compile("allocated (\\d{1,4}) MiB host memory buffer");
  private static final Pattern NAMES =
      Pattern.compile("VID:(\\p{XDigit}{4}) model:(.{1,40}) firmware:(\\S{1,8})");

  private KernelLog() {}

  /**
   * Reads the lines of the controller at the drive's address or, if neither the log nor the report
   * knows of another, those of the only one.
   */
  static void read(Paste paste, Findings drive, Optional<String> address, boolean alone) {
    List<MatchResult> lines = LINE.matcher(paste.text()).results().toList();
    Optional<String> controller =
        PciListing.only(
                lines.stream()
                    .filter(line -> address.isPresent() && addressIn(line).equals(address))
                    .map(line -> line.group(1)))
            .or(
                () ->
                    PciListing.only(lines.stream().map(line -> line.group(1)))
                        .filter(_ -> alone && !isElsewhere(lines, address)));
    for (MatchResult line : lines) {
      String message = line.group(2);
      int number = paste.lineAt(line.start());
      if (controller.equals(Optional.of(line.group(1)))) {
        take(message, number, drive);
      } else if (controller.isEmpty()
          && ((lacks(drive, Field.RTD3E) && SHUTDOWN.matcher(message).lookingAt())
              || (lacks(drive, Field.HMPRE) && HOST_MEMORY.matcher(message).lookingAt()))) {
        drive.note(number, "cannot tell whether " + line.group(1) + " is the drive; not taken");
      }
    }
  }

  private static boolean isElsewhere(List<MatchResult> lines, Optional<String> address) {
    return address.isPresent() && lines.stream().anyMatch(line -> addressIn(line).isPresent());
  }

  private static Optional<String> addressIn(MatchResult line) {
    return FUNCTION.matcher(line.group(2)).results().findFirst().map(found -> found.group(1));
  }

  private static void take(String message, int line, Findings drive) {
    Matcher shutdown = SHUTDOWN.matcher(message);
    if (shutdown.lookingAt() && lacks(drive, Field.RTD3E)) {
      drive.number(Field.RTD3E, line, () -> Numerals.whole(shutdown.group(1)) * 1_000_000);
    }
    Matcher memory = HOST_MEMORY.matcher(message);
    if (memory.lookingAt() && lacks(drive, Field.HMPRE)) {
      drive.number(Field.HMPRE, line, () -> Numerals.whole(memory.group(1)) * PAGES_PER_MIB);
    }
    Matcher names = NAMES.matcher(message);
    if (names.lookingAt() && lacks(drive, Field.MN) && lacks(drive, Field.FR)) {
      long vendor = Numerals.hex(names.group(1));
      if (drive.number(Field.VID).orElse(vendor) == vendor) {
        drive.number(Field.VID, line, () -> vendor);
        drive.text(Field.MN, line, names.group(2));
        drive.text(Field.FR, line, names.group(3));
      }
    }
  }

  private static boolean lacks(Findings drive, Field field) {
    return !drive.fields().containsKey(field);
  }
}

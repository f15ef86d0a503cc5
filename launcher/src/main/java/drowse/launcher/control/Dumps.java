package drowse.launcher.control;

import drowse.nvme.DriveControl;
import drowse.nvme.text.Names;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Function;

/** The verb {@code dump}. A reply is text, so the bytes come as hexadecimal. */
final class Dumps {
  private static final int DIGITS_PER_LINE = 64;

  private Dumps() {}

  static Reply run(DriveAccess drive, Arguments arguments) {
    String what = arguments.next("identify or log");
    Function<DriveControl, byte[]> read =
        switch (what) {
          case "identify" -> DriveControl::identify;
          case "log" -> {
            int id = logId(arguments.next("the log's ID, such as 0x25"));
            yield control -> control.logPage(id);
          }
          default -> throw Names.unknown("structure", what, List.of("identify", "log"));
        };
    arguments.end();
    String digits = HexFormat.of().formatHex(drive.call(read));
    return Reply.of(List.of(digits.split("(?<=\\G.{" + DIGITS_PER_LINE + "})")));
  }

  /** As in nvme-cli, a bare number is decimal. */
  private static int logId(String word) {
    if (word.matches("(?i)0x\\p{XDigit}{1,2}|\\p{XDigit}{1,2}h")) {
      return Integer.parseInt(word.replaceAll("(?i)0x|h", ""), 16);
    }
    if (word.matches("\\d{1,3}")) {
      return Integer.parseInt(word);
    }
    throw new IllegalArgumentException("'" + word + "' is not a log's ID, such as 0x25");
  }
}

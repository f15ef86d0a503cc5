package drowse.launcher.twin;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Finds the drive among the PCI devices of lspci and the kernel's log, and what lspci says of it.
 */
final class PciListing {
  static final String ADDRESS = "\\p{XDigit}{2}:\\p{XDigit}{2}\\.[0-7]";

  private static final String ID = "(?<id>\\p{XDigit}{4}:\\p{XDigit}{4})";
  private static final String AT = "(?<at>" + ADDRESS + ")";
  private static final String CLASS = "Non-Volatile\\smemory\\scontroller";
  private static final List<Pattern> WITH_ID =
      Stream.of(
              "(?:" + AT + "\\s[^:\\n]{0,40})?\\[0108]:[^:]{0,300}\\[" + ID + "]",
              AT + "\\s0108:\\s" + ID,
              AT + "\\s" + CLASS + ":\\sDevice\\s" + ID,
              "(?:" + AT + ":\\s)?\\[" + ID + "]\\s++type\\s00\\sclass\\s0x010802",
              "nvme\\s\\p{XDigit}{4,5}:" + AT + ":\\s++(?:AER:\\s++)?device\\s\\[" + ID + "]")
          .map(Pattern::compile)
          .toList();

  /** Plain lspci names the vendor, and gives the number of a device that it has no name for. */
  private static final Pattern LISTED =
      Pattern.compile(
          AT
              + "\\s"
              + CLASS
              + "(?::[^\\n]{0,100}?\\hDevice\\h(?<device>\\p{XDigit}{4})(?![\\w:]))?");

  private static final Pattern ANY_DEVICE =
      Pattern.compile("(?m)^(?:\\p{XDigit}{4,5}:)?" + AT + "\\h");
  private static final Pattern ASPM =
      Pattern.compile("LnkCtl:\\s++ASPM\\s(?:(Disabled)|(?:L0s\\s)?L1\\sEnabled|L0s\\sEnabled)");
  private static final Pattern NO_SOFT_RESET = Pattern.compile("NoSoftRst([+-])");

  /** The address is empty where the line was cut. */
  private record Device(String address, String id, int line) {
    long vendor() {
      return Numerals.hex(id.substring(0, 4));
    }
  }

  private PciListing() {}

  /**
   * Takes the one NVMe device listed that can be the drive, and gives its address.
   *
   * @param others the report's other drives
   */
  static Optional<String> read(Paste paste, Findings drive, List<Findings> others) {
    Optional<Long> vendor = drive.number(Field.VID);
    List<Device> devices = new ArrayList<>();
    for (Pattern pattern : WITH_ID) {
      for (MatchResult found : pattern.matcher(paste.text()).results().toList()) {
        String address = Optional.ofNullable(found.group("at")).orElse("");
        devices.add(new Device(address, found.group("id"), paste.lineAt(found.start("id"))));
      }
    }
    List<MatchResult> listed = LISTED.matcher(paste.text()).results().toList();
    Optional<String> sole =
        only(listed.stream().map(found -> found.group("at")))
            .filter(_ -> devices.isEmpty() && others.isEmpty());
    if (sole.isPresent() && vendor.isPresent() && listed.getFirst().group("device") != null) {
      String id = "%04x:%s".formatted(vendor.get(), listed.getFirst().group("device"));
      devices.add(new Device(sole.get(), id, paste.lineAt(listed.getFirst().start())));
    }
    List<Device> fitting =
        devices.stream().filter(each -> vendor.orElse(each.vendor()) == each.vendor()).toList();
    boolean rival =
        others.stream()
            .map(other -> other.number(Field.VID))
            .anyMatch(theirs -> vendor.isEmpty() || theirs.isEmpty() || theirs.equals(vendor));
    if (!rival && only(fitting.stream().map(Device::id)).isPresent()) {
      Device device = fitting.getFirst();
      drive.number(Field.VID, device.line, device::vendor);
      drive.setting("identity.device-id", device.line, Numerals.hex(device.id.substring(5)));
      sole = only(fitting.stream().map(Device::address).filter(address -> !address.isEmpty()));
    } else if (!devices.isEmpty()) {
      drive.note(
          devices.stream().mapToInt(Device::line).min().orElse(0),
          "cannot tell whether the drive is PCI device "
              + String.join(" or ", devices.stream().map(Device::id).distinct().sorted().toList()));
    }
    sole.ifPresent(address -> readState(paste, address, drive));
    return sole;
  }

  /** {@code lspci -vv} describes a device from its address down to the next. */
  private static void readState(Paste paste, String address, Findings drive) {
    List<MatchResult> starts = ANY_DEVICE.matcher(paste.text()).results().toList();
    for (int i = 0; i < starts.size(); i++) {
      if (starts.get(i).group("at").equals(address)) {
        int end = i + 1 < starts.size() ? starts.get(i + 1).start() : paste.text().length();
        Paste block = paste.slice(starts.get(i).start(), end);
        Matcher aspm = ASPM.matcher(block.text());
        if (aspm.find()) {
          boolean on = aspm.group(1) == null;
          takeFirst(drive, "pcie.aspm", block.lineAt(aspm.start()), on);
        }
        Matcher kept = NO_SOFT_RESET.matcher(block.text());
        if (kept.find()) {
          boolean on = kept.group(1).equals("+");
          takeFirst(drive, "pcie.no-soft-reset", block.lineAt(kept.start()), on);
        }
      }
    }
  }

  /** Threads show a device again after trying a workaround. */
  private static void takeFirst(Findings drive, String key, int line, boolean value) {
    Findings.Fact first = drive.settings().get(key);
    if (first == null) {
      drive.setting(key, line, value);
    } else if (!first.value().equals(value)) {
      drive.note(line, "%s differs here; the twin follows line %d".formatted(key, first.line()));
    }
  }

  static Optional<String> only(Stream<String> values) {
    List<String> distinct = values.distinct().limit(2).toList();
    return distinct.size() == 1 ? Optional.of(distinct.getFirst()) : Optional.empty();
  }
}

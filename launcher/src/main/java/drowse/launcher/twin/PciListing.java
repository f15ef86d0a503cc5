package drowse.launcher.twin;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Finds the drive's PCI ID in {@code lspci -nn}, {@code lspci -n} or kernel log lines. */
final class PciListing {
  private static final String ID = "(\\p{XDigit}{4}:\\p{XDigit}{4})";
  private static final List<Pattern> NVME_DEVICE =
      Stream.of(
              "\\[0108]:[^:]{0,300}\\[" + ID + "]",
              "\\.\\d\\s0108:\\s" + ID,
              "\\[" + ID + "]\\s++type\\s00\\sclass\\s0x010802")
          .map(Pattern::compile)
          .toList();

  private PciListing() {}

  /** Takes the one NVMe device listed that has the report's vendor. */
  static void read(Paste paste, Findings findings) {
    Map<String, Integer> lineById = new TreeMap<>();
    NVME_DEVICE.stream()
        .flatMap(pattern -> pattern.matcher(paste.text()).results())
        .forEach(found -> lineById.putIfAbsent(found.group(1), paste.lineAt(found.start(1))));
    Optional<Long> vendor = findings.number(Field.VID);
    List<String> ids =
        lineById.keySet().stream()
            .filter(id -> vendor.isEmpty() || vendor.get() == Numerals.hex(id.substring(0, 4)))
            .toList();
    if (ids.size() == 1) {
      String id = ids.getFirst();
      int line = lineById.getOrDefault(id, 0);
      findings.number(Field.VID, line, () -> Numerals.hex(id.substring(0, 4)));
      findings.setting("identity.device-id", line, Numerals.hex(id.substring(5)));
    } else if (!lineById.isEmpty()) {
      findings.warn(
          Collections.min(lineById.values()),
          "cannot tell whether the drive is PCI device " + String.join(" or ", lineById.keySet()));
    }
  }
}

package drowse.launcher.profile;

import drowse.launcher.BadInputException;
import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A PCI vendor and device ID, as {@code --pci-id} takes them. */
public record PciId(int vendor, int device) {
  private static final Pattern FORM =
      Pattern.compile("(?i)\\[?(?:0x)?([0-9a-f]{4}):(?:0x)?([0-9a-f]{4})]?");

  /** Reads the form that {@code lspci -nn} prints, or throws {@link BadInputException}. */
  public static PciId parse(String text) {
    Matcher match = FORM.matcher(text.strip());
    if (!match.matches()) {
      throw new BadInputException("'" + text + "' is not a PCI ID such as 2646:2263");
    }
    int vendor = HexFormat.fromHexDigits(match.group(1));
    if (vendor == 0 || vendor == 0xffff) {
      throw new BadInputException(
          "a host takes PCI vendor " + match.group(1) + " for an empty slot");
    }
    return new PciId(vendor, HexFormat.fromHexDigits(match.group(2)));
  }
}

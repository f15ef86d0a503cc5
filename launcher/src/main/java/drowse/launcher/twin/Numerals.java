package drowse.launcher.twin;

import drowse.nvme.profile.ScaledPower;
import drowse.nvme.profile.ScaledPower.Scale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as reports spell them. Anything else throws {@link IllegalArgumentException}. */
final class Numerals {
  private static final Pattern WHOLE =
      Pattern.compile("-?(?:\\d{1,15}|\\d{1,3}(?:[.,'’ ]\\d{3}){1,4})");
  private static final Pattern HEX = Pattern.compile("(?i)(?:0x)?([0-9a-f]{1,15})");
  private static final Pattern WATTS = Pattern.compile("(\\d{1,3})(?:[.,](\\d{1,4}))?\\s*W");

  private Numerals() {}

  /** Decimal with any locale's thousands separator, or hexadecimal after 0x. */
  static long whole(String text) {
    if (text.startsWith("0x")) {
      return hex(text);
    }
    return Long.parseLong(match(WHOLE, text).group().replaceAll("[^-\\d]", ""));
  }

  static long hex(String text) {
    return Long.parseLong(match(HEX, text).group(1), 16);
  }

  /** Checks that a value fits its field. nvme-cli prints some 32-bit fields as signed. */
  static long unsigned(long value, int bytes) {
    if (bytes == Integer.BYTES && value < 0 && value >= Integer.MIN_VALUE) {
      return Integer.toUnsignedLong((int) value);
    }
    if (value < 0 || value >= 1L << (8 * bytes)) {
      throw new IllegalArgumentException(value + " does not fit in " + 8 * bytes + " bits");
    }
    return value;
  }

  /** Both tools show the scale by printing two or four decimals. */
  static ScaledPower watts(String text) {
    Matcher match = match(WATTS, text);
    String decimals = Objects.requireNonNullElse(match.group(2), "");
    boolean fine = decimals.length() > 2;
    long value = Long.parseLong(match.group(1) + (decimals + "0000").substring(0, fine ? 4 : 2));
    return power(value, (fine ? Scale.TENTH_MILLIWATT : Scale.CENTIWATT).code());
  }

  /** A value and the code of its scale; the reserved code counts as not reported. */
  static ScaledPower power(long value, long scaleCode) {
    ScaledPower power = ScaledPower.ofWord((int) ((scaleCode & 3) << 16 | unsigned(value, 2)));
    return power.isReported() ? power : ScaledPower.NOT_REPORTED;
  }

  private static Matcher match(Pattern pattern, String text) {
    Matcher match = pattern.matcher(text);
    if (!match.matches()) {
      throw new IllegalArgumentException("'" + printable(text) + "' is not a number");
    }
    return match;
  }

  /** Short enough for a message, and harmless on a terminal. */
  static String printable(String text) {
    return text.substring(0, Math.min(text.length(), 60)).replaceAll("[^ -~]", "?");
  }
}

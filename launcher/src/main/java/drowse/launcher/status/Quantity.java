package drowse.launcher.status;

import drowse.nvme.text.Units;
import java.math.BigDecimal;

/** What a numeric key measures: how users write it, and how a failure shows it. */
public enum Quantity {
  COUNT,
  STATE,
  MICROWATTS,
  MICROJOULES,
  MICROSECONDS,
  CELSIUS,
  BYTES;

  /** Exact, since a user may write a finer time or temperature than the key has. */
  public BigDecimal parse(String text) {
    return switch (this) {
      case COUNT -> whole(text, text, "a whole number");
      case STATE -> whole(text.replaceFirst("(?i)^ps", ""), text, "a power state such as 3 or PS3");
      case MICROWATTS -> BigDecimal.valueOf(Units.microwatts(text));
      case MICROJOULES -> BigDecimal.valueOf(Units.microjoules(text));
      case MICROSECONDS -> BigDecimal.valueOf(Units.duration(text).toNanos(), 3);
      case CELSIUS -> BigDecimal.valueOf(Units.celsius(Units.kelvin(text)));
      case BYTES -> BigDecimal.valueOf(Units.bytes(text));
    };
  }

  /** A rounded figure comes with the exact one, lest a near miss look like a pass. */
  public String format(long value) {
    return switch (this) {
      case COUNT, STATE -> Long.toString(value);
      case MICROWATTS -> withExact(Units.formatMicrowatts(value), value, "uW");
      case MICROJOULES -> withExact(Units.formatMicrojoules(value), value, "uJ");
      case MICROSECONDS -> withExact(Units.formatNanos(value * 1000), value, "us");
      case CELSIUS -> value + " C";
      case BYTES -> value + " bytes";
    };
  }

  private String withExact(String rounded, long value, String unit) {
    boolean exact = parse(rounded).compareTo(BigDecimal.valueOf(value)) == 0;
    return exact ? rounded : rounded + " (" + value + " " + unit + ")";
  }

  private static BigDecimal whole(String digits, String text, String expected) {
    if (!digits.matches("[0-9]{1,18}")) {
      throw new IllegalArgumentException("'" + text + "' is not " + expected);
    }
    return new BigDecimal(digits);
  }
}

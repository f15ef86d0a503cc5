package drowse.nvme.text;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and prints quantities such as "4.6 W" and "15 ms". Bad text throws a named cause. */
public final class Units {
  /** NVMe tools subtract a whole 273, so Drowse does too: 25 °C reads back as 25 °C. */
  public static final int ZERO_CELSIUS = 273;

  private static final Pattern QUANTITY =
      Pattern.compile("\\h*(-?\\d{1,20}(?:\\.\\d{1,12})?)\\h*([^\\d\\h.,][^\\h]*)?\\h*");
  private static final long SECOND = 1_000_000_000;

  private record Unit(String symbol, long factor) {}

  private static final List<Unit> TIME =
      List.of(
          new Unit("ns", 1),
          new Unit("us", 1_000),
          new Unit("ms", 1_000_000),
          new Unit("s", SECOND),
          new Unit("m", 60 * SECOND),
          new Unit("min", 60 * SECOND),
          new Unit("h", 3600 * SECOND),
          new Unit("d", 86_400 * SECOND));
  private static final List<Unit> POWER =
      List.of(new Unit("uW", 1), new Unit("mW", 1_000), new Unit("W", 1_000_000));
  private static final List<Unit> ENERGY =
      List.of(
          new Unit("uJ", 1),
          new Unit("mJ", 1_000),
          new Unit("J", 1_000_000),
          new Unit("kJ", 1_000_000_000));
  private static final List<Unit> SIZE = sizeUnits();

  private Units() {}

  public static Duration duration(String text) {
    return Duration.ofNanos(parse(text, TIME, "a time such as 15ms"));
  }

  public static long microwatts(String text) {
    return parse(text, POWER, "a power such as 4.6W");
  }

  public static long microjoules(String text) {
    return parse(text, ENERGY, "an energy such as 250mJ");
  }

  /** K, M, G and T are binary, as in QEMU; kB, MB, GB and TB are decimal. */
  public static long bytes(String text) {
    return parse(text, SIZE, "a size such as 256M");
  }

  public static double kelvin(String text) {
    Matcher match = QUANTITY.matcher(text);
    String unit = match.matches() && match.group(2) != null ? match.group(2) : "";
    if (!List.of("K", "C", "°C").contains(unit)) {
      throw new IllegalArgumentException("'" + text + "' is not a temperature such as 70C or 343K");
    }
    double kelvin = Double.parseDouble(match.group(1));
    kelvin += unit.equals("K") ? 0 : ZERO_CELSIUS;
    if (kelvin < 0 || kelvin > 0xffff) {
      throw new IllegalArgumentException("'" + text + "' is outside 0 K to 65535 K");
    }
    return kelvin;
  }

  /** To a tenth of a degree. */
  public static double celsius(double kelvin) {
    return Math.round((kelvin - ZERO_CELSIUS) * 10) / 10.0;
  }

  public static String onOff(boolean on) {
    return on ? "on" : "off";
  }

  /** Three significant digits, for people. */
  public static String formatNanos(long nanos) {
    return format(nanos, TIME.subList(0, 4));
  }

  public static String formatMicrowatts(long microwatts) {
    return format(microwatts, POWER);
  }

  public static String formatMicrojoules(long microjoules) {
    return format(microjoules, ENERGY);
  }

  private static long parse(String text, List<Unit> units, String expected) {
    Matcher match = QUANTITY.matcher(text);
    if (match.matches() && !match.group(1).startsWith("-")) {
      BigDecimal number = new BigDecimal(match.group(1));
      String symbol = Objects.requireNonNullElse(match.group(2), "").replaceAll("[µμ]", "u");
      if (symbol.isEmpty() && number.signum() == 0) {
        return 0;
      }
      for (Unit unit : units) {
        if (unit.symbol.equals(symbol)) {
          return exactly(number.multiply(BigDecimal.valueOf(unit.factor)), text);
        }
      }
    }
    throw new IllegalArgumentException("'" + text + "' is not " + expected);
  }

  private static long exactly(BigDecimal value, String text) {
    try {
      return value.longValueExact();
    } catch (ArithmeticException e) {
      throw new IllegalArgumentException("'" + text + "' is too large or too finely divided", e);
    }
  }

  private static String format(long value, List<Unit> ascending) {
    Unit unit = value == 0 ? ascending.get(2) : ascending.getFirst();
    for (Unit larger : ascending) {
      unit = value >= larger.factor ? larger : unit;
    }
    BigDecimal scaled = BigDecimal.valueOf(value).divide(BigDecimal.valueOf(unit.factor));
    int decimals = Math.max(0, 3 - (scaled.precision() - scaled.scale()));
    return scaled.setScale(decimals, RoundingMode.HALF_UP).stripTrailingZeros().toPlainString()
        + " "
        + unit.symbol;
  }

  private static List<Unit> sizeUnits() {
    List<Unit> units = new ArrayList<>(List.of(new Unit("", 1), new Unit("B", 1)));
    long binary = 1;
    long decimal = 1;
    for (String prefix : List.of("K", "M", "G", "T")) {
      binary *= 1024;
      decimal *= 1000;
      units.add(new Unit(prefix, binary));
      units.add(new Unit(prefix.toLowerCase(Locale.ROOT), binary));
      units.add(new Unit(prefix + "iB", binary));
      units.add(new Unit(prefix + "B", decimal));
    }
    units.add(new Unit("kB", 1000));
    return List.copyOf(units);
  }
}

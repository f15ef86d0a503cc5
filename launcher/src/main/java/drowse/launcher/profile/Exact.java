package drowse.launcher.profile;

import drowse.nvme.profile.ReadyTimeouts;
import drowse.nvme.profile.ScaledPower;
import drowse.nvme.profile.ScaledPower.Scale;
import drowse.nvme.text.Units;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** Prints quantities without rounding, so that they read back the same. */
public final class Exact {
  private Exact() {}

  /** With two or four decimals, after its scale, as nvme-cli prints it. */
  public static String power(ScaledPower power) {
    if (!power.isReported()) {
      return Values.NONE;
    }
    int decimals = power.scale() == Scale.CENTIWATT ? 2 : 4;
    return BigDecimal.valueOf(power.value(), decimals).toPlainString() + " W";
  }

  public static String microwatts(long microwatts) {
    return decimal(microwatts, List.of("uW", "mW", "W"));
  }

  public static String micros(long micros) {
    return decimal(micros, List.of("us", "ms", "s"));
  }

  public static String minutes(long minutes) {
    return minutes + " min";
  }

  static String timeout(int steps) {
    return switch (steps) {
      case ReadyTimeouts.AUTO -> Values.AUTO;
      case ReadyTimeouts.NONE -> Values.NONE;
      default -> micros(steps * ReadyTimeouts.STEP_MICROS);
    };
  }

  public static String nanos(long nanos) {
    return decimal(nanos, List.of("ns", "us", "ms", "s"));
  }

  public static String speed(long bytesPerSecond) {
    return bytesPerSecond == 0
        ? Values.UNLIMITED
        : decimal(bytesPerSecond, List.of("B/s", "kB/s", "MB/s"));
  }

  public static String bytes(long bytes) {
    if (bytes == 0) {
      return Values.NONE;
    }
    return bytes % (1 << 20) == 0 ? (bytes >> 20) + " MiB" : (bytes >> 10) + " KiB";
  }

  public static String temperature(double kelvin) {
    if (kelvin == 0) {
      return Values.NONE;
    }
    BigDecimal zero = BigDecimal.valueOf(Units.ZERO_CELSIUS);
    return plain(BigDecimal.valueOf(kelvin).subtract(zero).setScale(12, RoundingMode.HALF_UP))
        + " C";
  }

  public static String number(double value) {
    return plain(BigDecimal.valueOf(value));
  }

  public static String version(int version) {
    String tertiary = (version & 0xff) == 0 ? "" : "." + (version & 0xff);
    return (version >>> 16) + "." + ((version >> 8) & 0xff) + tertiary;
  }

  /** Each unit is a thousand of the one before. */
  private static String decimal(long value, List<String> units) {
    int unit = Math.min((Long.toString(value).length() - 1) / 3, units.size() - 1);
    return plain(BigDecimal.valueOf(value, 3 * unit)) + " " + units.get(unit);
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }
}

package drowse.launcher.profile;

import drowse.nvme.profile.ReadyTimeouts;
import drowse.nvme.profile.ScaledPower;
import drowse.nvme.profile.ScaledPower.Scale;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.text.Units;
import java.time.Duration;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Turns one TOML value into a checked number, or throws {@link IllegalArgumentException}. */
final class Values {
  static final String NONE = "none";
  static final String AUTO = "auto";
  static final String UNLIMITED = "unlimited";

  private static final long MAX_MICROS = 0xffff_ffffL;
  private static final long MAX_MICROWATTS = ScaledPower.MAX_VALUE * Scale.CENTIWATT.microwatts();
  static final long MIN_SPEED = 1_000;
  static final long MAX_SPEED = 1_000_000_000_000L;
  static final long MAX_COMMAND_NANOS = 10_000_000_000L;
  private static final Pattern IN_CENTIWATTS = Pattern.compile("\\h*\\d+(\\.\\d{1,2})?\\h*W?\\h*");
  private static final Pattern VERSION = Pattern.compile("([12])\\.(\\d{1,2})(?:\\.(\\d{1,2}))?");

  private Values() {}

  static String text(Object value) {
    if (value instanceof String text) {
      return text;
    }
    throw new IllegalArgumentException("expected text in quotes");
  }

  static boolean flag(Object value) {
    if (value instanceof Boolean flag) {
      return flag;
    }
    throw new IllegalArgumentException("expected true or false, without quotes");
  }

  static Function<Object, Integer> whole(int least, int most) {
    return value -> {
      if (value instanceof Long number && number >= least && number <= most) {
        return number.intValue();
      }
      throw new IllegalArgumentException(
          "expected a whole number from %d to %d, without quotes".formatted(least, most));
    };
  }

  static Function<Object, Double> number(int most) {
    return value -> {
      if (value instanceof Number number
          && number.doubleValue() >= 0
          && number.doubleValue() <= most) {
        return number.doubleValue();
      }
      throw new IllegalArgumentException(
          "expected a number from 0 to " + most + ", without quotes");
    };
  }

  /** Identify pads with spaces, so trailing ones carry nothing. */
  static Function<Object, String> ascii(int longest) {
    return value -> {
      String text = text(value).stripTrailing();
      if (text.length() > longest || !text.chars().allMatch(c -> c >= ' ' && c <= '~')) {
        throw new IllegalArgumentException(
            "expected at most " + longest + " printable ASCII characters");
      }
      return text;
    };
  }

  static int version(Object value) {
    Matcher match = VERSION.matcher(value instanceof Double ? value.toString() : text(value));
    if (!match.matches()) {
      throw new IllegalArgumentException("expected an NVMe version such as \"1.4\" or \"2.3\"");
    }
    int tertiary = match.group(3) == null ? 0 : Integer.parseInt(match.group(3));
    return Integer.parseInt(match.group(1)) << 16
        | Integer.parseInt(match.group(2)) << 8
        | tertiary;
  }

  /** A descriptor's power. Watts with up to two decimals select the 0.01 W scale. */
  static ScaledPower scaledPower(Object value) {
    long microwatts = microwatts(value);
    boolean coarse =
        IN_CENTIWATTS.matcher(quantity(value)).matches()
            || microwatts > ScaledPower.MAX_VALUE * Scale.TENTH_MILLIWATT.microwatts();
    Scale scale = coarse ? Scale.CENTIWATT : Scale.TENTH_MILLIWATT;
    require(
        microwatts % scale.microwatts() == 0,
        value,
        "is finer than NVMe's steps: 0.0001 W up to 6.5535 W, then 0.01 W");
    return new ScaledPower((int) (microwatts / scale.microwatts()), scale);
  }

  static ScaledPower optionalPower(Object value) {
    return value.equals(NONE) ? ScaledPower.NOT_REPORTED : scaledPower(value);
  }

  static long microwatts(Object value) {
    long microwatts = Units.microwatts(quantity(value));
    require(microwatts <= MAX_MICROWATTS, value, "is over NVMe's limit of 655.35 W");
    return microwatts;
  }

  static long micros(Object value) {
    long nanos = Units.duration(quantity(value)).toNanos();
    require(nanos % 1000 == 0, value, "is not a whole number of microseconds");
    require(nanos / 1000 <= MAX_MICROS, value, "is over NVMe's limit of 4294 s");
    return nanos / 1000;
  }

  static int readyTimeout(Object value) {
    return timeout(value, ReadyTimeouts.MAX_BASIC);
  }

  static int mediaReadyTimeout(Object value) {
    return value.equals(NONE) ? ReadyTimeouts.NONE : timeout(value, ReadyTimeouts.MAX_WITH_MEDIA);
  }

  private static int timeout(Object value, int mostSteps) {
    if (value.equals(AUTO)) {
      return ReadyTimeouts.AUTO;
    }
    long nanos = Units.duration(quantity(value)).toNanos();
    long step = ReadyTimeouts.STEP_MICROS * 1000;

    require(nanos % step == 0, value, "is not a multiple of 500 ms");
    require(
        nanos / step <= mostSteps, value, "is over NVMe's limit of " + Exact.timeout(mostSteps));
    return (int) (nanos / step);
  }

  static long shortSelfTestMicros(Object value) {
    Duration time = Units.duration(quantity(value));

    require(
        time.toMillis() >= 1 && time.compareTo(Duration.ofMinutes(2)) <= 0,
        value,
        "is outside 1 ms to 2 min");
    return micros(value);
  }

  static int minutes(Object value) {
    Duration time = Units.duration(quantity(value));
    long minutes = time.toMinutes();

    require(
        time.equals(Duration.ofMinutes(minutes)) && minutes >= 1 && minutes <= 0xffff,
        value,
        "is not a whole number of minutes from 1 to 65535");
    return (int) minutes;
  }

  static long commandNanos(Object value) {
    Duration time = Units.duration(quantity(value));
    require(time.toNanos() <= MAX_COMMAND_NANOS, value, "is over the limit of 10 s");
    return time.toNanos();
  }

  static Duration timeConstant(Object value) {
    Duration time = Units.duration(quantity(value));
    require(
        time.toMillis() >= 1 && time.compareTo(Duration.ofDays(1)) <= 0,
        value,
        "is outside 1 ms to 24 h");
    return time;
  }

  static long bytesPerSecond(Object value) {
    if (value.equals(UNLIMITED)) {
      return 0;
    }
    String text = quantity(value).strip();
    require(text.endsWith("B/s"), value, "is not a speed such as \"3200 MB/s\" or \"unlimited\"");
    long speed = Units.bytes(text.substring(0, text.length() - "/s".length()));
    require(speed >= MIN_SPEED && speed <= MAX_SPEED, value, "is outside 1 kB/s to 1000 GB/s");
    return speed;
  }

  static double ambientKelvin(Object value) {
    double kelvin = Units.kelvin(quantity(value));
    double celsius = kelvin - Units.ZERO_CELSIUS;
    require(celsius >= -100 && celsius <= 200, value, "is outside -100 C to 200 C");
    return kelvin;
  }

  static int wholeKelvin(Object value) {
    double kelvin = value.equals(NONE) ? 0 : Units.kelvin(quantity(value));
    require(kelvin == Math.rint(kelvin), value, "is not a whole number of degrees");
    return (int) kelvin;
  }

  static int blockSize(Object value) {
    long bytes = bytes(value);
    require(bytes == 512 || bytes == 4096, value, "is neither 512 nor 4096 bytes");
    return (int) bytes;
  }

  static int transferBytes(Object value) {
    long bytes = bytes(value);
    require(
        Long.bitCount(bytes) == 1 && bytes >= 8192 && bytes <= StorageTraits.MAX_TRANSFER_BYTES,
        value,
        "is not a power of two from 8 KiB to 4 MiB");
    return (int) bytes;
  }

  static long hostMemoryBytes(Object value) {
    long bytes = value.equals(NONE) ? 0 : bytes(value);
    require(
        bytes % 4096 == 0 && bytes / 4096 < 1L << 32,
        value,
        "is not a multiple of 4 KiB under 16 TiB");
    return bytes;
  }

  private static long bytes(Object value) {
    return Units.bytes(quantity(value));
  }

  /** A bare number goes on to {@link Units}, whose error then shows a unit to add. */
  private static String quantity(Object value) {
    return value instanceof Number ? value.toString() : text(value);
  }

  private static void require(boolean condition, Object value, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException("'" + value + "' " + otherwise);
    }
  }
}

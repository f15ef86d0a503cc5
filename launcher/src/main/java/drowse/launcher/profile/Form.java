package drowse.launcher.profile;

import drowse.nvme.profile.ScaledPower;
import java.time.Duration;
import java.util.HexFormat;
import java.util.function.Function;

/** How one kind of value is read from TOML and written back, without loss. */
record Form<T>(Function<Object, T> parser, Function<T, String> printer) {
  static final Form<Boolean> FLAG = bare(Values::flag);
  static final Form<Integer> VERSION = quoted(Values::version, Exact::version);
  static final Form<ScaledPower> POWER = quoted(Values::scaledPower, Exact::power);
  static final Form<ScaledPower> OPTIONAL_POWER = quoted(Values::optionalPower, Exact::power);
  static final Form<Long> MICROWATTS = quoted(Values::microwatts, Exact::microwatts);
  static final Form<Long> MICROS = quoted(Values::micros, Exact::micros);
  static final Form<Integer> READY_TIMEOUT = quoted(Values::readyTimeout, Exact::timeout);
  static final Form<Integer> MEDIA_READY_TIMEOUT =
      quoted(Values::mediaReadyTimeout, Exact::timeout);
  static final Form<Long> SHORT_SELF_TEST = quoted(Values::shortSelfTestMicros, Exact::micros);
  static final Form<Integer> MINUTES = quoted(Values::minutes, minutes -> Exact.minutes(minutes));
  static final Form<Long> COMMAND_NANOS = quoted(Values::commandNanos, Exact::nanos);
  static final Form<Long> SPEED = quoted(Values::bytesPerSecond, Exact::speed);
  static final Form<Duration> TIME_CONSTANT =
      quoted(Values::timeConstant, time -> Exact.nanos(time.toNanos()));
  static final Form<Double> AMBIENT = quoted(Values::ambientKelvin, Exact::temperature);
  static final Form<Integer> WHOLE_KELVIN =
      quoted(Values::wholeKelvin, kelvin -> Exact.temperature(kelvin));
  static final Form<Integer> BLOCK_SIZE = bare(Values::blockSize);
  static final Form<Integer> TRANSFER_BYTES =
      quoted(Values::transferBytes, bytes -> Exact.bytes(bytes));
  static final Form<Long> HOST_MEMORY_BYTES = quoted(Values::hostMemoryBytes, Exact::bytes);

  static Form<Integer> whole(int least, int most) {
    return bare(Values.whole(least, most));
  }

  /** Written with as many digits as {@code most} has. */
  static Form<Integer> hex(int least, int most) {
    HexFormat digits = HexFormat.of();
    int count = Integer.toHexString(most).length();
    return new Form<>(Values.whole(least, most), value -> "0x" + digits.toHexDigits(value, count));
  }

  static Form<Double> number(int most) {
    return new Form<>(Values.number(most), Exact::number);
  }

  static Form<String> ascii(int longest) {
    return new Form<>(Values.ascii(longest), TomlText::quote);
  }

  private static <T> Form<T> bare(Function<Object, T> parser) {
    return new Form<>(parser, String::valueOf);
  }

  private static <T> Form<T> quoted(Function<Object, T> parser, Function<T, String> printer) {
    return new Form<>(parser, printer.andThen(TomlText::quote));
  }
}

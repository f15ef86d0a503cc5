package drowse.launcher.status;

import drowse.nvme.DriveStatus;
import java.util.function.Function;
import java.util.function.ToLongBiFunction;
import java.util.function.ToLongFunction;
import java.util.function.UnaryOperator;

/** Something that {@code get} prints and {@code expect} checks. */
public sealed interface Key {
  /** The bare value. */
  String read(Moment now, Since since);

  /** A running total, which can be counted from a mark. */
  static Key total(Quantity quantity, ToLongFunction<Moment> value) {
    return new Numeric(quantity, true, (now, since) -> since.growth(now, value));
  }

  /**
   * A number.
   *
   * @param cumulative whether it can be counted from a mark
   */
  record Numeric(Quantity quantity, boolean cumulative, ToLongBiFunction<Moment, Since> value)
      implements Key {
    @Override
    public String read(Moment now, Since since) {
      return Long.toString(value.applyAsLong(now, since));
    }
  }

  /**
   * A word.
   *
   * @param checked gives back a value that the key can have, and refuses any other
   */
  record Word(UnaryOperator<String> checked, Function<DriveStatus, String> value) implements Key {
    @Override
    public String read(Moment now, Since since) {
      return value.apply(now.status());
    }
  }
}

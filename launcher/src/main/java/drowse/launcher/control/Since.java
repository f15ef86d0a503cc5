package drowse.launcher.control;

import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Where counting starts: at a mark, or, without one, at the drive's start. */
record Since(String name, @Nullable Moment mark) {
  static final Since START = new Since("", null);

  long position() {
    return mark == null ? 0 : mark.position();
  }

  /** How much a running total has grown. */
  long growth(Moment now, ToLongFunction<Moment> total) {
    return total.applyAsLong(now) - (mark == null ? 0 : total.applyAsLong(mark));
  }

  /** For the end of a sentence; empty without a mark. */
  String phrase() {
    return mark == null ? "" : " since mark '" + name + "'";
  }
}

package drowse.launcher.status;

import drowse.nvme.power.AddedLatency;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Where counting starts: at a mark, or, without one, at the drive's start. */
public record Since(String name, @Nullable Moment mark) {
  public static final Since START = new Since("", null);

  public long position() {
    return mark == null ? 0 : mark.position();
  }

  /** How much a running total has grown. */
  public long growth(Moment now, ToLongFunction<Moment> total) {
    return total.applyAsLong(now) - (mark == null ? 0 : total.applyAsLong(mark));
  }

  AddedLatency addedLatency(Moment now) {
    AddedLatency all = now.status().addedLatency();
    return mark == null ? all : all.since(mark.status().addedLatency());
  }

  /** For the end of a sentence; empty without a mark. */
  public String phrase() {
    return mark == null ? "" : " since mark '" + name + "'";
  }
}

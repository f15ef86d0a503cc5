package drowse.launcher.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Repeated measurements of one quantity. */
final class Samples {
  private final List<Double> sorted = new ArrayList<>();

  void add(double value) {
    sorted.add(value);
    sorted.sort(null);
  }

  double min() {
    return sorted.getFirst();
  }

  double max() {
    return sorted.getLast();
  }

  double median() {
    return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
  }

  /** By nearest rank. */
  double percentile(int percent) {
    return sorted.get(Math.ceilDiv(sorted.size() * percent, 100) - 1);
  }

  /** The median and the range, such as "1.2 s (1.1 to 1.4)". */
  String describe(String format, String unit) {
    String pattern = "%1$s %%s (%1$s to %1$s)".formatted(format);
    return String.format(Locale.ROOT, pattern, median(), unit, min(), max());
  }
}

package drowse.launcher.compare;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** A case and its runs: one for a replay, several for a live command. Each figure is a median. */
public record Measured(Case subject, List<Run> runs) {
  /** Student's t for 95 %, by degrees of freedom from 1; the last stands for all beyond. */
  private static final List<Double> T_95 =
      List.of(12.71, 4.30, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23);

  int number() {
    return subject.number();
  }

  long median(ToLongFunction<Run> figure) {
    long[] sorted = runs.stream().mapToLong(figure).sorted().toArray();
    long lower = sorted[(sorted.length - 1) / 2];
    return lower + (sorted[sorted.length / 2] - lower) / 2;
  }

  Map<String, Long> medians(Function<Run, Map<String, Long>> figures) {
    Map<String, Long> medians = new LinkedHashMap<>();
    runs.forEach(run -> figures.apply(run).keySet().forEach(name -> medians.put(name, 0L)));
    medians.replaceAll((name, _) -> median(run -> figures.apply(run).getOrDefault(name, 0L)));
    return medians;
  }

  long microjoules() {
    return median(Run::microjoules);
  }

  long latencyNanos() {
    return median(run -> run.latency().nanos());
  }

  LongSummaryStatistics spread() {
    return runs.stream().mapToLong(Run::microjoules).summaryStatistics();
  }

  /** The change in energy from another case, as a share of that one's. */
  double changeFrom(Measured other) {
    return (double) (microjoules() - other.microjoules()) / Math.max(1, other.microjoules());
  }

  boolean beatsOnBoth(Measured other) {
    return microjoules() <= other.microjoules()
        && latencyNanos() <= other.latencyNanos()
        && (microjoules() < other.microjoules() || latencyNanos() < other.latencyNanos());
  }

  /** Welch's test on the energy, with the fewest degrees of freedom that it could have. */
  boolean differsBeyondNoise(Measured other) {
    int count = runs.size();
    return count > 1
        && Math.abs(spread().getAverage() - other.spread().getAverage())
            > T_95.get(Math.min(count - 1, T_95.size()) - 1)
                * Math.sqrt((variance() + other.variance()) / count);
  }

  private double variance() {
    double mean = spread().getAverage();
    return runs.stream().mapToDouble(run -> Math.pow(run.microjoules() - mean, 2)).sum()
        / (runs.size() - 1);
  }
}

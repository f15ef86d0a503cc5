package drowse.nvme.power;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * How long I/O commands waited for a change of power state, or for the link to wake.
 *
 * @param commands all of them, whether they waited or not
 * @param bins those that waited, shortest first
 */
public record AddedLatency(long commands, long nanos, List<Bin> bins) {
  /** Commands whose waits agree to three digits, and the longest of them. */
  public record Bin(long longestNanos, long commands) {}

  public long worstNanos() {
    return bins.isEmpty() ? 0 : bins.getLast().longestNanos;
  }

  /** The least wait that 99 in 100 commands did not exceed. */
  public long p99Nanos() {
    long spared = commands / 100;
    for (Bin bin : bins.reversed()) {
      spared -= bin.commands;
      if (spared < 0) {
        return bin.longestNanos;
      }
    }
    return 0;
  }

  /** What has come on top of an earlier reading. */
  public AddedLatency since(AddedLatency earlier) {
    Map<Long, Long> before = new HashMap<>();
    earlier.bins.forEach(bin -> before.put(floor(bin.longestNanos), bin.commands));
    return new AddedLatency(
        commands - earlier.commands,
        nanos - earlier.nanos,
        bins.stream()
            .map(
                bin ->
                    new Bin(
                        bin.longestNanos,
                        bin.commands - before.getOrDefault(floor(bin.longestNanos), 0L)))
            .filter(bin -> bin.commands > 0)
            .toList());
  }

  private static long floor(long nanos) {
    long unit = 1;
    while (nanos / unit >= 1000) {
      unit *= 10;
    }
    return nanos - nanos % unit;
  }

  /** Keeps count in bounded memory. */
  static final class Counter {
    private final Map<Long, Bin> bins = new TreeMap<>();
    private long commands;
    private long nanos;

    void add(long waited) {
      commands++;
      if (waited > 0) {
        nanos += Math.min(waited, Long.MAX_VALUE - nanos);
        bins.merge(
            floor(waited),
            new Bin(waited, 1),
            (old, _) -> new Bin(Math.max(old.longestNanos, waited), old.commands + 1));
      }
    }

    AddedLatency read() {
      return new AddedLatency(commands, nanos, List.copyOf(bins.values()));
    }
  }
}

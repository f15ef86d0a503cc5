package drowse.launcher.report;

import drowse.launcher.replay.Point;
import java.util.ArrayList;
import java.util.List;

/**
 * A track's points, never more than a set number. Past it, points close in time merge into clusters
 * that keep their ends and extremes, so a burst blurs while a lone event stays exact.
 */
final class Series {
  record Cluster(Point first, Point last, long count, double min, double max) {
    Cluster join(Cluster next) {
      return new Cluster(
          first, next.last, count + next.count, Math.min(min, next.min), Math.max(max, next.max));
    }
  }

  private final int capacity;
  private List<Cluster> clusters = new ArrayList<>();
  private long resolutionNanos;

  Series(int capacity) {
    this.capacity = capacity;
  }

  void add(Point point) {
    append(new Cluster(point, point, 1, point.value(), point.value()));
    while (clusters.size() > capacity) {
      resolutionNanos = Math.max(1000, resolutionNanos * 2);
      List<Cluster> finer = clusters;
      clusters = new ArrayList<>();
      finer.forEach(this::append);
    }
  }

  List<Cluster> clusters() {
    return clusters;
  }

  /** No cluster is longer than this; zero if nothing was merged. */
  long resolutionNanos() {
    return resolutionNanos;
  }

  private void append(Cluster next) {
    if (!clusters.isEmpty()
        && next.last().nanos() - clusters.getLast().first().nanos() < resolutionNanos) {
      clusters.add(clusters.removeLast().join(next));
    } else {
      clusters.add(next);
    }
  }
}

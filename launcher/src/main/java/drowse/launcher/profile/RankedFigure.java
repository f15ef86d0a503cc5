package drowse.launcher.profile;

import drowse.nvme.profile.PowerState;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** A speed or latency whose order among the operational states follows one of the four ranks. */
enum RankedFigure {
  READ_SPEED("rrt", 3_200_000_000L),
  WRITE_SPEED("rwt", 2_400_000_000L),
  READ_LATENCY("rrl", 20_000),
  WRITE_LATENCY("rwl", 15_000);

  private static final MathContext THREE_DIGITS = new MathContext(3);

  private final String rankKey;
  private final long assumedBest;

  RankedFigure(String rankKey, long assumedBest) {
    this.rankKey = rankKey;
    this.assumedBest = assumedBest;
  }

  /**
   * The figure of each operational state: its own, or one that fits between those given. Zero, for
   * no limit, stands outside the order.
   */
  Map<Integer, Long> resolve(ProfileDocument settings, Map<Integer, PowerState.Ranks> operational) {
    Map<Integer, Long> figures = new TreeMap<>();
    TreeMap<Integer, Long> byRank = new TreeMap<>();
    operational.forEach(
        (state, ranks) ->
            settings
                .find(row().of(state))
                .ifPresent(
                    figure -> {
                      figures.put(state, figure);
                      byRank.merge(rank(ranks), figure, Math::max);
                    }));
    checkOrder(settings, operational, figures);
    List<Integer> order =
        operational.values().stream().map(this::rank).distinct().sorted().toList();
    TreeMap<Integer, Long> anchors = new TreeMap<>();
    byRank.forEach((rank, figure) -> anchors.put(order.indexOf(rank), figure));
    anchors.values().removeIf(figure -> figure == 0);
    operational.forEach(
        (state, ranks) ->
            figures.putIfAbsent(
                state,
                byRank.getOrDefault(rank(ranks), derive(order.indexOf(rank(ranks)), anchors))));
    // Given figures can lie too close together to leave room for the ranks between them.
    checkOrder(settings, operational, figures);
    return figures;
  }

  /** The figure for a place in the order, from the figures given for other places. */
  private long derive(int place, NavigableMap<Integer, Long> anchors) {
    Map.Entry<Integer, Long> better = anchors.floorEntry(place);
    Map.Entry<Integer, Long> worse = anchors.higherEntry(place);
    if (better != null && worse != null) {
      long span = worse.getValue() - better.getValue();
      return better.getValue()
          + span * (place - better.getKey()) / (worse.getKey() - better.getKey());
    }
    Map.Entry<Integer, Long> nearest =
        better != null ? better : Objects.requireNonNullElse(worse, Map.entry(0, assumedBest));
    double slowdown = (place + 1.0) / (nearest.getKey() + 1.0);
    double figure = isSpeed() ? nearest.getValue() / slowdown : nearest.getValue() * slowdown;
    long rounded = BigDecimal.valueOf(figure).round(THREE_DIGITS).longValue();
    return isSpeed()
        ? Math.clamp(rounded, Values.MIN_SPEED, Values.MAX_SPEED)
        : Math.clamp(rounded, 1, Values.MAX_COMMAND_NANOS);
  }

  private void checkOrder(
      ProfileDocument settings,
      Map<Integer, PowerState.Ranks> operational,
      Map<Integer, Long> figures) {
    figures.forEach(
        (one, figure) ->
            figures.forEach(
                (other, otherFigure) -> {
                  int rank = rank(Objects.requireNonNull(operational.get(one)));
                  int otherRank = rank(Objects.requireNonNull(operational.get(other)));
                  int byFigure = Long.compare(figure, otherFigure) * (isSpeed() ? -1 : 1);
                  if (figure != 0
                      && otherFigure != 0
                      && byFigure != Integer.compare(rank, otherRank)) {
                    throw settings.error(
                        "%s (%s) and %s (%s) contradict the ranks %s = %d and %d: a lower rank is"
                                .formatted(
                                    key(one),
                                    show(figure),
                                    key(other),
                                    show(otherFigure),
                                    rankKey,
                                    rank,
                                    otherRank)
                            + " faster, and equal ranks are equally fast",
                        key(one),
                        key(other),
                        ProfileKeys.ofState(one, rankKey),
                        ProfileKeys.ofState(other, rankKey));
                  }
                }));
  }

  String key(int state) {
    return row().of(state).path();
  }

  private ProfileKey<PowerState, Long> row() {
    return switch (this) {
      case READ_SPEED -> StateKeys.READ_SPEED;
      case WRITE_SPEED -> StateKeys.WRITE_SPEED;
      case READ_LATENCY -> StateKeys.READ_LATENCY;
      case WRITE_LATENCY -> StateKeys.WRITE_LATENCY;
    };
  }

  private String show(long figure) {
    return isSpeed() ? Exact.speed(figure) : Exact.nanos(figure);
  }

  private boolean isSpeed() {
    return this == READ_SPEED || this == WRITE_SPEED;
  }

  private int rank(PowerState.Ranks ranks) {
    return switch (this) {
      case READ_SPEED -> ranks.readThroughput();
      case WRITE_SPEED -> ranks.writeThroughput();
      case READ_LATENCY -> ranks.readLatency();
      case WRITE_LATENCY -> ranks.writeLatency();
    };
  }
}

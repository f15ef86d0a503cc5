package drowse.nvme.power;

import drowse.pcie.time.Timeline;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** When the drive will have idled long enough to change state by itself (NVMe 2.3 §8.1.18.2). */
final class ApstTimer {
  /** Why idle time does not count. */
  enum Obstacle {
    NOT_READY,
    COMMANDS_WAITING,
    SELF_TEST,
    D3HOT
  }

  private final StateTable states;
  private final Timeline timeline;
  private final Set<Obstacle> obstacles = EnumSet.of(Obstacle.NOT_READY);
  private List<ApstEntry> table = List.of();
  private long countsFrom;

  ApstTimer(StateTable states, Timeline timeline) {
    this.states = states;
    this.timeline = timeline;
  }

  void setTable(List<ApstEntry> entries) {
    table = entries;
    restart();
  }

  boolean has(Obstacle obstacle) {
    return obstacles.contains(obstacle);
  }

  void set(Obstacle obstacle, boolean present) {
    if (present) {
      obstacles.add(obstacle);
    } else {
      obstacles.remove(obstacle);
    }
    restart();
  }

  void restart() {
    countsFrom = timeline.now();
  }

  int target(int state) {
    return table.get(state).target();
  }

  /** For a drive in this state that has nothing to do from {@code idleFrom} on. */
  long deadline(int state, long idleFrom) {
    if (table.isEmpty() || !obstacles.isEmpty()) {
      return Timeline.NEVER;
    }
    ApstEntry entry = table.get(state);
    if (entry.idleMillis() == 0
        || entry.target() < states.hidden()
        || entry.leadsBack(state, states)) {
      return Timeline.NEVER;
    }
    return Math.max(countsFrom, idleFrom) + entry.idleMillis() * 1_000_000L;
  }
}

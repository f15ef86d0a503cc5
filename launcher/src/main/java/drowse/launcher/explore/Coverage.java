package drowse.launcher.explore;

import drowse.nvme.text.Names;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Which actions have begun while the driver was held in which phase. */
final class Coverage {
  /** An action inside a phase. */
  record Pair(Phase phase, Action action) {}

  static final List<Pair> ALL =
      Stream.of(Phase.values())
          .flatMap(
              phase ->
                  Stream.of(Action.values())
                      .filter(action -> !action.isFault())
                      .map(action -> new Pair(phase, action)))
          .filter(
              pair ->
                  !pair.equals(new Pair(Phase.SET_STATE, Action.STATE))
                      && !pair.equals(new Pair(Phase.FLUSH, Action.WRITE)))
          .toList();

  private final Set<Pair> seen = new HashSet<>();

  synchronized void add(Pair pair) {
    seen.add(pair);
  }

  synchronized String total() {
    return seen.size() + " of " + ALL.size() + " pairs";
  }

  /** A line for each phase. */
  synchronized List<String> table() {
    return Stream.of(Phase.values())
        .map(
            phase ->
                "  %-14s %2d of %d actions"
                    .formatted(Names.of(phase), count(seen, phase), count(ALL, phase)))
        .toList();
  }

  private static long count(Collection<Pair> pairs, Phase phase) {
    return pairs.stream().filter(pair -> pair.phase == phase).count();
  }
}

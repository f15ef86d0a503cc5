package drowse.launcher.explore;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Draws as from a deck of cards, so that no run of bad luck keeps a choice away for long. */
final class Decks {
  private final SplittableRandom random;
  private final Map<String, List<Integer>> left = new HashMap<>();

  Decks(SplittableRandom random) {
    this.random = random;
  }

  /** Each of the choices comes once before any comes again from the deck of this name. */
  <T> T deal(String name, List<T> choices) {
    List<Integer> cards = left.computeIfAbsent(name, _ -> new ArrayList<>());
    if (cards.isEmpty()) {
      for (int card = 0; card < choices.size(); card++) {
        cards.add(card);
      }
    }
    int card = cards.remove(/* index */ random.nextInt(cards.size()));
    return choices.get(card);
  }
}

package drowse.launcher.explore;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Draws machines and steps from a seed, and aims at the pairs that it has tried least. */
final class Generator {
  /** What one boot does. */
  record Plan(Machine machine, List<Step> steps) {}

  /** Of ten steps, so many are one action alone, and one is two at once. The rest use a hold. */
  private static final int ALONE = 3;

  private final SplittableRandom random;
  private final @Nullable String platform;
  private final Map<Coverage.Pair, Integer> tries = new HashMap<>();
  private final Decks decks;
  private final Set<KnownBug> avoided = EnumSet.noneOf(KnownBug.class);

  Generator(long seed, @Nullable String platform) {
    random = new SplittableRandom(seed);
    decks = new Decks(random.split());
    this.platform = platform;
  }

  /** Leaves out the steps that lead to this bug, which would end each boot early. */
  synchronized void avoid(KnownBug bug) {
    avoided.add(bug);
  }

  synchronized Plan next(int length) {
    // A source of its own, so that one boot's length does not change the next one's machine.
    SplittableRandom source = random.split();
    Machine machine = Machine.draw(decks, platform);
    List<Step> steps = new ArrayList<>();
    while (steps.size() < length) {
      draw(machine, source)
          .filter(step -> avoided.stream().noneMatch(bug -> bug.isInvitedBy(step, machine)))
          .ifPresent(steps::add);
    }
    return new Plan(machine, List.copyOf(steps));
  }

  /** Steps that never ran, since their boot ended early, are worth aiming at again. */
  synchronized void takeBack(List<Step> steps) {
    steps.forEach(step -> step.pair().ifPresent(pair -> tries.merge(pair, -1, Integer::sum)));
  }

  private Optional<Step> draw(Machine machine, SplittableRandom source) {
    List<Action> actions =
        Stream.of(Action.values()).filter(action -> action.fits(machine)).toList();
    int shape = source.nextInt(10);
    if (shape > ALONE) {
      return inside(machine, actions, source);
    }
    Action first = pick(source, actions);
    if (shape < ALONE) {
      return Optional.of(Step.of(first.draw(machine, source)));
    }
    Action second = pick(source, actions);
    return first.isFault()
            || second.isFault()
            || (first.sleeps() && second.sleeps())
            || clash(first, second)
        ? Optional.empty()
        : Optional.of(Step.of(first.draw(machine, source), second.draw(machine, source)));
  }

  private Optional<Step> inside(Machine machine, List<Action> actions, SplittableRandom source) {
    // A sleep crosses more power code than any other action, so it has a third of the holds to
    // itself: half of those meet the driver at I/O, and half at its other work.
    boolean sleep = source.nextInt(3) == 0;
    boolean atIo = source.nextBoolean();
    List<Coverage.Pair> possible =
        Coverage.ALL.stream()
            .filter(pair -> pair.action().sleeps() == sleep)
            .filter(pair -> !sleep || pair.phase().isIo() == atIo)
            .filter(
                pair -> pair.action().fits(machine) && !leaders(pair, machine, actions).isEmpty())
            .toList();
    int least = possible.stream().mapToInt(this::triesOf).min().orElseThrow();
    Coverage.Pair pair =
        pick(source, possible.stream().filter(each -> triesOf(each) == least).toList());
    tries.merge(pair, 1, Integer::sum);
    List<Action> leaders = leaders(pair, machine, actions);
    Action first = pick(source, leaders);
    // A fault waits seconds for the kernel's time-out, so it leads only if drawn twice.
    if (first.isFault()) {
      first = pick(source, leaders);
    }
    return Optional.of(
        new Step(
            List.of(first.draw(machine, source), pair.action().draw(machine, source)),
            pair.phase()));
  }

  /** The actions that can bring the pair about. */
  private static List<Action> leaders(Coverage.Pair pair, Machine machine, List<Action> actions) {
    List<Action> all =
        actions.stream()
            .filter(
                first -> pair.phase().isReachedBy(first, machine) && !clash(first, pair.action()))
            .toList();
    // A sleep cannot freeze a process that waits in the kernel, so it would begin only after the
    // hold.
    List<Action> detached =
        all.stream().filter(first -> first.sleeps() || first == Action.QUEUED_IO).toList();
    return pair.action().sleeps() && !detached.isEmpty() ? detached : all;
  }

  private static <T> T pick(SplittableRandom random, List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  private static boolean clash(Action one, Action other) {
    return one == other && one.tells();
  }

  private int triesOf(Coverage.Pair pair) {
    return tries.getOrDefault(pair, 0);
  }
}

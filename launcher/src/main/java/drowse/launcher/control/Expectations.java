package drowse.launcher.control;

import drowse.launcher.ExitCode;
import drowse.launcher.events.EventHistory;
import drowse.launcher.events.EventPattern;
import drowse.launcher.status.Key;
import drowse.launcher.status.Moment;
import drowse.launcher.status.Quantity;
import drowse.launcher.status.Since;
import drowse.launcher.status.StatusKeys;
import drowse.nvme.text.Names;
import drowse.nvme.text.Units;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The {@code expect} verb. A failure says what was expected, what was so, and likely why. */
final class Expectations {
  /** Time, energy and heat change without an event, so a wait also looks again this often. */
  private static final long TICK_NANOS = Duration.ofMillis(50).toNanos();

  /** Keeps a flood of events from becoming a flood of calls on the drive's thread. */
  private static final Duration REST = Duration.ofMillis(2);

  private final Supplier<Moment> drive;
  private final EventHistory history;
  private final Arguments arguments;
  private final Since since;

  Expectations(Supplier<Moment> drive, EventHistory history, Arguments arguments, Since since) {
    this.drive = drive;
    this.history = history;
    this.arguments = arguments;
    this.since = since;
  }

  Reply check() throws InterruptedException {
    String subject = arguments.next("what to expect: a key, events or no-event");
    return switch (subject) {
      case "events" -> events();
      case "no-event" -> noEvent();
      case "event", "no-events" ->
          throw Names.unknown("key", subject, List.of("events", "no-event"));
      default -> value(StatusKeys.find(subject, arguments::next, since));
    };
  }

  private Reply value(StatusKeys.Named named) throws InterruptedException {
    String how = arguments.next("is, not, under, over, at-least or at-most");
    Comparison comparison = Names.parse(Comparison.class, "comparison", how);
    String expected = arguments.value("the value");
    Duration within = within();
    Predicate<Moment> test =
        switch (named.key()) {
          case Key.Numeric key -> numberTest(key, comparison, expected);
          case Key.Word key -> wordTest(named.name(), key, comparison, expected);
        };
    Optional<Moment> failed = await(within, test);
    if (failed.isEmpty()) {
      return Reply.DONE;
    }
    Moment now = failed.get();
    String actual =
        named.key() instanceof Key.Numeric key
            ? key.quantity().format(key.value().applyAsLong(now, since))
            : named.key().read(now, since);
    return failure(
        named.name() + " " + how + " " + expected + since.phrase() + phrase(within),
        actual,
        new Clues(now, since, history).forKey(named.name()));
  }

  private Predicate<Moment> numberTest(Key.Numeric key, Comparison comparison, String text) {
    BigDecimal expected = key.quantity().parse(text);
    if (key.quantity() == Quantity.STATE) {
      int count = drive.get().profile().states().size();
      if (expected.longValue() >= count) {
        throw new IllegalArgumentException(
            "this drive has no state " + text + "; its last is " + (count - 1));
      }
    }
    return now ->
        comparison.holds(
            BigDecimal.valueOf(key.value().applyAsLong(now, since)).compareTo(expected));
  }

  private Predicate<Moment> wordTest(
      String name, Key.Word key, Comparison comparison, String text) {
    if (comparison != Comparison.IS && comparison != Comparison.NOT) {
      throw new IllegalArgumentException(name + " is no number: compare it with 'is' or 'not'");
    }
    String expected = key.checked().apply(text);
    return now -> comparison.holds(key.read(now, since).compareTo(expected));
  }

  private Reply events() throws InterruptedException {
    List<EventPattern> patterns = patterns(drive.get());
    Duration within = within();
    Sequence sequence = new Sequence(patterns);
    Optional<Moment> failed = await(within, _ -> sequence.advance());
    if (failed.isEmpty()) {
      return Reply.DONE;
    }
    int found = sequence.found;
    return failure(
        "events " + list(patterns, ", then ") + since.phrase() + phrase(within),
        "no " + patterns.get(found) + (found == 0 ? "" : " after " + patterns.get(found - 1)),
        new Clues(failed.get(), since, history).forEvents(patterns));
  }

  private Reply noEvent() {
    Moment now = drive.get();
    List<EventPattern> patterns = patterns(now);
    arguments.end();
    EventHistory.Slice slice = history.since(since.position());
    Optional<String> offender =
        slice.lines().stream()
            .filter(line -> patterns.stream().anyMatch(pattern -> pattern.matches(line)))
            .findFirst();
    if (offender.isEmpty() && slice.lost() == 0) {
      return Reply.DONE;
    }
    return failure(
        "no event " + list(patterns, " or ") + since.phrase(),
        offender.orElse("cannot tell, as the history has overflowed; use a later mark"),
        new Clues(now, since, history).forEvents(patterns));
  }

  private List<EventPattern> patterns(Moment now) {
    int stateCount = now.profile().states().size();
    return arguments.rest("an event pattern").stream()
        .map(text -> new EventPattern(text, stateCount))
        .toList();
  }

  /** Takes the last argument that a waiting assertion can have. */
  private Duration within() {
    Duration within = arguments.option("--within").map(Units::duration).orElse(Duration.ZERO);
    arguments.end();
    return within;
  }

  /** Empty as soon as the test holds; otherwise the last moment at which it did not. */
  private Optional<Moment> await(Duration within, Predicate<Moment> test)
      throws InterruptedException {
    long start = System.nanoTime();
    while (true) {
      long left = within.toNanos() - (System.nanoTime() - start);
      Moment now = drive.get();
      if (test.test(now)) {
        return Optional.empty();
      }
      if (left <= 0) {
        return Optional.of(now);
      }
      Thread.sleep(REST);
      history.await(now.position(), Math.min(left, TICK_NANOS));
    }
  }

  private static String phrase(Duration within) {
    return within.isZero() ? "" : " within " + Units.formatNanos(within.toNanos());
  }

  private static String list(List<EventPattern> patterns, String separator) {
    return patterns.stream().map(EventPattern::toString).collect(Collectors.joining(separator));
  }

  private static Reply failure(String expected, String actual, List<String> clues) {
    StringBuilder text = new StringBuilder("expected " + expected + "\n  actual: " + actual);
    clues.forEach(clue -> text.append("\n  ").append(clue));
    return Reply.error(ExitCode.FAILED, text.toString());
  }

  /** Looks for the patterns in order, reading each event once however long the wait. */
  private final class Sequence {
    private final List<EventPattern> patterns;
    private long position = since.position();
    private int found;

    Sequence(List<EventPattern> patterns) {
      this.patterns = patterns;
    }

    boolean advance() {
      EventHistory.Slice slice = history.since(position);
      position = slice.end();
      for (String line : slice.lines()) {
        if (found < patterns.size() && patterns.get(found).matches(line)) {
          found++;
        }
      }
      return found == patterns.size();
    }
  }
}

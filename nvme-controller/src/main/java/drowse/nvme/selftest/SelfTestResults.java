package drowse.nvme.selftest;

import drowse.nvme.events.DriveEvent.SelfTestKind;
import drowse.nvme.events.DriveEvent.SelfTestOutcome;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.retained.Retainer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;

/** How the latest self-tests ended. */
public final class SelfTestResults implements Retainer {
  public static final int ENTRIES = 20;

  private static final String KEY = "self-test.results";
  private static final int NUMBERS_EACH = 3;

  /** One test, with the drive's power-on hours at its end. */
  public record Result(SelfTestKind kind, SelfTestOutcome outcome, long hours) {}

  private final List<Result> results = new ArrayList<>();

  public List<Result> newestFirst() {
    return List.copyOf(results);
  }

  void add(Result result) {
    results.addFirst(result);
    if (results.size() > ENTRIES) {
      results.removeLast();
    }
  }

  @Override
  public void save(RetainedState state) {
    if (!results.isEmpty()) {
      state.put(
          KEY,
          results.stream()
              .flatMapToLong(
                  each -> LongStream.of(each.kind.code(), each.outcome.code(), each.hours))
              .toArray());
    }
  }

  @Override
  public void restore(RetainedState state) {
    long[] stored = state.has(KEY) ? state.list(KEY, RetainedState.MAX_COUNT) : new long[0];

    if (stored.length % NUMBERS_EACH != 0 || stored.length > ENTRIES * NUMBERS_EACH) {
      throw RetainedState.invalid(KEY);
    }
    for (int at = 0; at < stored.length; at += NUMBERS_EACH) {
      results.add(
          new Result(
              SelfTestKind.of(stored[at]).orElseThrow(() -> RetainedState.invalid(KEY)),
              SelfTestOutcome.of(stored[at + 1]).orElseThrow(() -> RetainedState.invalid(KEY)),
              stored[at + 2]));
    }
  }
}

package drowse.nvme.selftest;

import drowse.nvme.command.Command;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.DriveEvent.SelfTestKind;
import drowse.nvme.events.DriveEvent.SelfTestOutcome;
import drowse.nvme.events.EventStream;
import drowse.nvme.health.Lifetime;
import drowse.nvme.power.PowerModel;
import drowse.nvme.profile.SelfTestTimes;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.retained.Retainer;
import drowse.pcie.time.Timeline;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The self-test in progress. It gets on only while the drive can work, and waits otherwise. */
public final class SelfTest implements Retainer {
  private static final String KEY = "self-test.in-progress";

  private record Operation(SelfTestKind kind, int namespace) {}

  private final SelfTestTimes times;
  private final Timeline timeline;
  private final PowerModel power;
  private final Lifetime lifetime;
  private final EventStream events;
  private final Timeline.Timer end;
  private final SelfTestResults results = new SelfTestResults();
  private @Nullable Operation operation;
  private boolean running;
  private long runningSince;
  private long earlierNanos;

  public SelfTest(
      SelfTestTimes times,
      Timeline timeline,
      PowerModel power,
      Lifetime lifetime,
      EventStream events) {
    this.times = times;
    this.timeline = timeline;
    this.power = power;
    this.lifetime = lifetime;
    this.events = events;
    end = timeline.newTimer(() -> finish(SelfTestOutcome.PASSED));
    power.setWorkListener(this::runOrPause);
  }

  public Optional<SelfTestKind> inProgress() {
    return Optional.ofNullable(operation).map(Operation::kind);
  }

  public int percentComplete() {
    return operation == null ? 0 : (int) (doneNanos() * 100 / nanos(operation.kind));
  }

  public SelfTestResults results() {
    return results;
  }

  /** Any Controller Level Reset, or a loss of power. An extended test outlasts both. */
  public void controllerReset() {
    if (operation != null && operation.kind == SelfTestKind.SHORT) {
      finish(SelfTestOutcome.RESET);
    }
  }

  /** A Format aborts a test that covers its namespace. */
  public void formatting(int namespace) {
    if (operation != null
        && (operation.namespace == namespace || operation.namespace == Command.ALL_NAMESPACES)) {
      finish(SelfTestOutcome.FORMAT);
    }
  }

  @Override
  public void save(RetainedState state) {
    results.save(state);
    if (operation != null) {
      state.put(
          KEY,
          operation.kind.code(),
          Integer.toUnsignedLong(operation.namespace),
          TimeUnit.NANOSECONDS.toMillis(doneNanos()));
    }
  }

  @Override
  public void restore(RetainedState state) {
    results.restore(state);
    if (state.has(KEY)) {
      long[] stored = state.list(KEY, 0xffff_ffffL);
      if (stored.length != 3) {
        throw RetainedState.invalid(KEY);
      }
      SelfTestKind kind = SelfTestKind.of(stored[0]).orElseThrow(() -> RetainedState.invalid(KEY));

      operation = new Operation(kind, (int) stored[1]);
      // The profile may give the test less time than it did.
      earlierNanos = Math.min(TimeUnit.MILLISECONDS.toNanos(stored[2]), nanos(kind) - 1);
    }
  }

  void start(SelfTestKind kind, int namespace) {
    events.emit(new DriveEvent.SelfTestStarted(kind, namespace));
    power.wakeForSelfTest();
    operation = new Operation(kind, namespace);
    earlierNanos = 0;
    runOrPause();
  }

  /** Does nothing if no test is in progress. */
  void finish(SelfTestOutcome outcome) {
    if (operation != null) {
      results.add(
          new SelfTestResults.Result(operation.kind, outcome, lifetime.poweredTime().toHours()));
      events.emit(new DriveEvent.SelfTestEnded(operation.kind, outcome));
      operation = null;
      runOrPause();
    }
  }

  private void runOrPause() {
    earlierNanos = doneNanos();
    runningSince = timeline.now();
    long left = operation == null ? 0 : nanos(operation.kind) - earlierNanos;
    boolean runs = operation != null && power.canWork();

    end.setAt(runs ? runningSince + left : Timeline.NEVER);
    if (runs != running) {
      running = runs;
      power.setSelfTesting(runs);
    }
  }

  private long doneNanos() {
    return earlierNanos + (running ? timeline.now() - runningSince : 0);
  }

  private long nanos(SelfTestKind kind) {
    return switch (kind) {
      case SHORT -> TimeUnit.MICROSECONDS.toNanos(times.shortMicros());
      case EXTENDED -> TimeUnit.MINUTES.toNanos(times.extendedMinutes());
    };
  }
}

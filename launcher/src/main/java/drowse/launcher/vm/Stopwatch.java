package drowse.launcher.vm;

import drowse.launcher.host.Waits;
import drowse.launcher.qemu.Qmp;
import drowse.launcher.vm.Outcome.Ending;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;

/**
 * Times a guest. While the host holds up this process or QEMU, or has no processor for QEMU, as on
 * a busy CI machine, the guest can do nothing, so that time is not counted against it.
 */
final class Stopwatch {
  private static final Duration STEP = Duration.ofMillis(250);
  private static final Duration ORDINARY_LATENESS = Duration.ofSeconds(1);
  private static final Duration LONGEST_SILENCE = Duration.ofMinutes(5);

  private final Qmp monitor;
  private final Endings endings;
  private final Supplier<Duration> queued;
  private boolean gaveUp;
  private Duration elapsed = Duration.ZERO;
  private Duration longestStall = Duration.ZERO;

  Stopwatch(Qmp monitor, Endings endings, Supplier<Duration> queued) {
    this.queued = queued;
    this.monitor = monitor;
    this.endings = endings;
  }

  /** Whether the future completes within this much of the guest's time. */
  boolean finishes(CompletableFuture<?> future, Duration limit) {
    Duration end = elapsed.plus(limit);
    Duration queuedBefore = queued.get();
    while (!future.isDone() && !gaveUp && elapsed.compareTo(end) < 0) {
      Duration step = Collections.min(List.of(STEP, end.minus(elapsed)));
      long start = System.nanoTime();
      if (!Waits.finishes(future, step) && !qemuAnswers(future)) {
        endings.report(
            Ending.BROKEN, "QEMU has not answered for " + LONGEST_SILENCE.toMinutes() + " minutes");
        gaveUp = true;
      }
      Duration taken = Duration.ofNanos(System.nanoTime() - start);
      Duration late = taken.minus(step);
      longestStall = Collections.max(List.of(longestStall, late));
      Duration queuedNow = queued.get();
      Duration counted = late.compareTo(ORDINARY_LATENESS) > 0 ? step : taken;
      elapsed = elapsed.plus(beyond(counted, beyond(queuedNow, queuedBefore)));
      queuedBefore = queuedNow;
    }
    return future.isDone();
  }

  private static Duration beyond(Duration time, Duration part) {
    return Collections.max(List.of(Duration.ZERO, time.minus(part)));
  }

  Duration elapsed() {
    return elapsed;
  }

  /** The longest that the host was seen to hold things up; up to a step more may be missed. */
  Duration longestStall() {
    return longestStall;
  }

  private boolean qemuAnswers(CompletableFuture<?> over) {
    if (!monitor.isConnected()) {
      return true;
    }
    CompletableFuture<?> answered =
        CompletableFuture.anyOf(over, Waits.inBackground("qemu-ping", monitor::runState));
    // In steps, so that a stop of this process costs only one.
    for (long left = LONGEST_SILENCE.dividedBy(STEP); left > 0; left--) {
      if (Waits.finishes(answered, STEP)) {
        return true;
      }
    }
    return false;
  }
}

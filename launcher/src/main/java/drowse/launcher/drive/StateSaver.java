package drowse.launcher.drive;

import drowse.launcher.CannotRunException;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventSink;
import drowse.nvme.retained.RetainedState;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Keeps the state file fresh from a thread of its own, so that a kill loses little. */
public final class StateSaver implements EventSink {
  private static final Duration PERIOD = Duration.ofSeconds(5);

  /** A guest that sets features without end must not keep the host's disk busy. */
  private static final Duration SHORTEST_GAP = Duration.ofMillis(200);

  private final StateFile file;
  private final Consumer<String> messages;
  private final Semaphore changed = new Semaphore(0);
  private final CompletableFuture<Void> stopping = new CompletableFuture<>();
  private CompletableFuture<Void> stopped = CompletableFuture.completedFuture(null);
  private boolean failing;

  public StateSaver(StateFile file, Consumer<String> messages) {
    this.file = file;
    this.messages = messages;
  }

  /** {@code states} throws {@link CannotRunException} once the drive has stopped. */
  public void start(Supplier<RetainedState> states) {
    stopped =
        CompletableFuture.runAsync(
            () -> run(states),
            task -> Thread.ofPlatform().name("drowse-state").daemon().start(task));
  }

  /** Saves soon after whatever may change more than a counter. */
  @Override
  public void accept(long nanos, long microjoules, DriveEvent event) {
    boolean matters =
        switch (event) {
          case DriveEvent.FeatureCommand feature -> feature.set();
          case DriveEvent.AdminCommand _,
              DriveEvent.Lifecycle _,
              DriveEvent.Supply _,
              DriveEvent.SelfTestEnded _,
              DriveEvent.ClockAdvance _ ->
              true;
          default -> false;
        };
    if (matters && changed.availablePermits() == 0) {
      changed.release();
    }
  }

  /** Waits for a save that is under way. */
  public void stop() {
    stopping.complete(null);
    changed.release();
    stopped.join();
  }

  private void run(Supplier<RetainedState> states) {
    try {
      while (true) {
        boolean _ = changed.tryAcquire(PERIOD.toMillis(), TimeUnit.MILLISECONDS);
        if (stopping.isDone()) {
          return;
        }
        save(states.get());
        stopping
            .copy()
            .completeOnTimeout(null, SHORTEST_GAP.toMillis(), TimeUnit.MILLISECONDS)
            .join();
      }
    } catch (CannotRunException _) {
      // The drive has stopped; whoever closes it saves the last state.
    } catch (InterruptedException _) {
      Thread.currentThread().interrupt();
    }
  }

  private void save(RetainedState state) {
    try {
      file.save(state);
      failing = false;
    } catch (IOException e) {
      if (!failing) {
        messages.accept(file.cannotSave(e));
      }
      failing = true;
    }
  }
}

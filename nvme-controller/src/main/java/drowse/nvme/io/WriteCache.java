package drowse.nvme.io;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.storage.BlockStore;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Waits for writes to become durable without blocking. Those who wait together share one sync. */
public final class WriteCache {
  /** Hears that all written before it began to wait is durable, or that the sync failed. */
  @FunctionalInterface
  public interface Waiter {
    void synced(boolean succeeded);
  }

  private final BlockStore store;
  private final EventStream events;
  private final List<Waiter> covered = new ArrayList<>();
  private final List<Waiter> later = new ArrayList<>();
  private @Nullable CompletableFuture<Void> sync;

  public WriteCache(BlockStore store, EventStream events) {
    this.store = store;
    this.events = events;
  }

  public void await(Waiter waiter) {
    later.add(waiter);
  }

  public boolean isAwaited() {
    return !covered.isEmpty() || !later.isEmpty();
  }

  public void dropWaiters() {
    covered.clear();
    later.clear();
  }

  public void poll() {
    if (sync == null && !later.isEmpty()) {
      covered.addAll(later);
      later.clear();
      sync = store.sync();
    }
    if (sync != null && sync.isDone()) {
      boolean succeeded = !sync.isCompletedExceptionally();
      if (!succeeded) {
        events.emit(
            new DriveEvent.StorageFailure(String.valueOf(sync.exceptionNow().getMessage())));
      }
      sync = null;
      covered.forEach(waiter -> waiter.synced(succeeded));
      covered.clear();
    }
  }
}

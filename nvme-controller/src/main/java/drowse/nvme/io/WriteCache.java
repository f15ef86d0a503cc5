package drowse.nvme.io;

import drowse.nvme.command.Extents;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.storage.BlockStore;
import drowse.pcie.HostMemory;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The only way to the disk. It also waits, without blocking, for writes to become durable; those
 * who wait together share one sync.
 */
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
  private boolean enabled;

  public WriteCache(BlockStore store, EventStream events) {
    this.store = store;
    this.events = events;
  }

  public long diskBytes() {
    return store.size();
  }

  /** Feature 06h. Without a cache, every write is durable when it completes. */
  public void setEnabled(boolean on) {
    enabled = on;
  }

  /** Whether a write must wait to be durable; {@code forced} is its FUA bit. */
  boolean writesThrough(boolean forced) {
    return forced || !enabled;
  }

  void read(long offset, HostMemory memory, Extents to) throws IOException {
    long at = offset;
    for (int i = 0; i < to.count(); at += to.length(i++)) {
      store.copyToHost(at, memory, to.address(i), to.length(i));
    }
  }

  void read(long offset, byte[] into) throws IOException {
    store.read(offset, into);
  }

  void write(long offset, HostMemory memory, Extents from) throws IOException {
    long at = offset;
    for (int i = 0; i < from.count(); at += from.length(i++)) {
      store.copyFromHost(at, memory, from.address(i), from.length(i));
    }
  }

  void erase(long offset, long length) throws IOException {
    store.zero(offset, length);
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

package drowse.nvme.io;

import drowse.nvme.command.Extents;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.storage.BlockStore;
import drowse.pcie.HostMemory;
import drowse.pcie.time.Timeline;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The volatile write cache, and the only way to the disk. It also waits, without blocking, for
 * writes to become durable; those who wait together share one sync.
 */
public final class WriteCache {
  /** Hears that all written before it began to wait is durable, or that the sync failed. */
  @FunctionalInterface
  public interface Waiter {
    void synced(boolean succeeded);
  }

  /** A longer range is durable at once, as keeping what it replaces would take too long. */
  private static final int LONGEST_CACHED_ERASE = 1 << 20;

  private final BlockStore store;
  private final EventStream events;
  private final Timeline timeline;
  private final DirtyWrites dirty;
  private final List<Waiter> covered = new ArrayList<>();
  private final List<Waiter> later = new ArrayList<>();
  private @Nullable CompletableFuture<Void> sync;
  private boolean enabled;
  private long flushes;

  public WriteCache(BlockStore store, CacheLoss loss, Timeline timeline, EventStream events) {
    this.timeline = timeline;
    dirty = new DirtyWrites(loss);
    this.store = store;
    this.events = events;
  }

  public long diskBytes() {
    return store.size();
  }

  /** Feature 06h. Without a cache, every write is durable when it completes. */
  public void setEnabled(boolean on) {
    enabled = on;
    if (!on) {
      dirty.settleAll();
    }
  }

  public long flushes() {
    return flushes;
  }

  public long dirtyBytes() {
    return dirty.bytes();
  }

  void flushArrived() {
    dirty.endRun();
  }

  /** A Flush answers only for the writes that had completed when it arrived. */
  void flushed(int namespace, long arrivedAt) {
    flushes++;
    dirty.settle(namespace, arrivedAt);
  }

  public void shutDown() {
    dirty.settleAll();
  }

  public void powerLost() {
    try {
      long lost = dirty.lose(store::write);
      if (lost > 0) {
        events.emit(new DriveEvent.CacheLoss(lost));
      }
    } catch (IOException e) {
      events.emit(new DriveEvent.StorageFailure(String.valueOf(e.getMessage())));
    }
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

  void write(
      Namespace namespace,
      long offset,
      long length,
      boolean forced,
      HostMemory memory,
      Extents from)
      throws IOException {
    prepare(namespace, offset, length, writesThrough(forced));
    long at = offset;
    for (int i = 0; i < from.count(); at += from.length(i++)) {
      store.copyFromHost(at, memory, from.address(i), from.length(i));
    }
  }

  void erase(Namespace namespace, long offset, long length, boolean forced) throws IOException {
    prepare(namespace, offset, length, writesThrough(forced) || length > LONGEST_CACHED_ERASE);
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

  private void prepare(Namespace namespace, long offset, long length, boolean durable)
      throws IOException {
    if (length == 0) {
      return;
    }
    if (durable) {
      dirty.supersede(offset, length);
    } else if (dirty.canBeLost()) {
      byte[] replaced = new byte[(int) length];
      store.read(offset, replaced);
      dirty.add(namespace, offset, replaced, timeline.now());
    } else {
      dirty.count(namespace, length, timeline.now());
    }
  }
}

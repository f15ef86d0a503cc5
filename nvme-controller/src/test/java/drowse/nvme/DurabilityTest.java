package drowse.nvme;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.storage.BlockStore;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.TestProfiles;
import drowse.pcie.HostMemory;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Flush, FUA, the write cache and shutdown, on a store that syncs when the test says. */
class DurabilityTest extends DriveFixture {
  private static final int FUA = 1 << 30;

  private final ManualStore store = new ManualStore();

  @BeforeEach
  void useManualStore() {
    use(new DirectBus(TestProfiles.full(), DoorbellMode.TRAPPED, null, store));
  }

  @Test
  void aCachedWriteNeedsNoSync() {
    io.await(submitWrite(0)).ok();
    assertThat(store.syncs).isEmpty();
  }

  @Test
  void flushFuaAndUncachedWritesCompleteOnlyOnceSynced() {
    assertWaitsForSync(io.submit(new Request(FLUSH).namespace(-1)));
    assertWaitsForSync(submitWrite(FUA));
    assertWaitsForSync(io.submit(Request.blocks(0x08, 0, 1).flags(12, FUA)));
    set(0x06, 0);
    assertWaitsForSync(submitWrite(0));
  }

  @Test
  void aSyncThatBeganBeforeAWriteDoesNotCoverIt() {
    int early = submitWrite(FUA);
    passMillis(1);
    int late = submitWrite(FUA);
    passMillis(1);
    store.syncs.remove().complete(null);
    io.await(early).ok();
    assertWaitsForSync(late);
  }

  @Test
  void aShutdownCompletesOnlyOnceSynced() {
    bus.writeRegister(NvmeHost.CC, NvmeHost.ENABLED | 1 << 14);
    passMillis(60);
    assertThat(csts() >> 2).isEqualTo(1);
    store.syncs.remove().complete(null);
    passMillis(1);
    assertThat(csts() >> 2).isEqualTo(2);
  }

  @Test
  void aFlushThatWaitsIsNotIdleTimeForApst() {
    host.setApst(10 << 8 | 3 << 3).ok();
    int flush = io.submit(new Request(FLUSH).namespace(1));
    passMillis(50);
    assertThat(status().powerState()).isZero();
    store.syncs.remove().complete(null);
    io.await(flush).ok();
    passMillis(9);
    assertThat(status().powerState()).isZero();
    passMillis(1);
    assertThat(status().powerState()).isEqualTo(3);
  }

  @Test
  void aFailingStoreGivesTheHostAStatusAndTheUserItsCause() {
    int flush = io.submit(new Request(FLUSH).namespace(1));
    passMillis(1);
    store.syncs.remove().completeExceptionally(new IOException("cannot sync"));
    assertThat(io.await(flush).status()).isEqualTo(0x280);
    store.broken = true;
    assertThat(io.await(submitWrite(0)).status()).isEqualTo(0x280);
    assertThat(io.await(submitRead()).status()).isEqualTo(0x281);
    assertThat(bus.eventsOf(DriveEvent.StorageFailure.class))
        .extracting(DriveEvent.StorageFailure::message)
        .containsExactly("cannot sync", "broken", "broken");
  }

  private int submitWrite(int flags) {
    return io.submit(Request.blocks(WRITE, 0, 1).flags(12, flags).pointers(NvmeHost.DATA, 0));
  }

  private void assertWaitsForSync(int command) {
    passMillis(5);
    assertThat(io.hasCompleted(command)).isFalse();
    store.syncs.remove().complete(null);
    io.await(command).ok();
  }

  /** It keeps no data. */
  private static final class ManualStore implements BlockStore {
    final Queue<CompletableFuture<Void>> syncs = new ArrayDeque<>();
    boolean broken;

    @Override
    public long size() {
      return 1 << 20;
    }

    @Override
    public void copyToHost(long offset, HostMemory memory, long address, int length)
        throws IOException {
      check();
    }

    @Override
    public void copyFromHost(long offset, HostMemory memory, long address, int length)
        throws IOException {
      check();
    }

    @Override
    public void read(long offset, byte[] into) throws IOException {
      check();
    }

    @Override
    public void write(long offset, byte[] from) throws IOException {
      check();
    }

    @Override
    public void zero(long offset, long length) throws IOException {
      check();
    }

    @Override
    public CompletableFuture<Void> sync() {
      CompletableFuture<Void> sync = new CompletableFuture<>();
      syncs.add(sync);
      return sync;
    }

    @Override
    public void close() {}

    private void check() throws IOException {
      if (broken) {
        throw new IOException("broken");
      }
    }
  }
}

package drowse.nvme.testing;

import drowse.nvme.DoorbellMode;
import drowse.nvme.Drive;
import drowse.nvme.DriveSetup;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventSink;
import drowse.nvme.io.CacheLoss;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.storage.BlockStore;
import drowse.nvme.storage.SparseMemory;
import drowse.pcie.HostPorts;
import drowse.pcie.Interrupts;
import drowse.pcie.PcieFunction;
import drowse.pcie.bridge.Carrier;
import drowse.pcie.bridge.Firmware;
import drowse.pcie.time.DeviceClock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A drive on a hand-driven clock, with the host's memory and interrupt inputs. */
public final class DirectBus implements CallingBus, Interrupts, AutoCloseable {
  private static final long PATIENCE_NANOS = 120_000_000_000L;
  private static final int DRIVE_CONFIG = 1 << 20;
  private static final long SPIN_STEP_NANOS = 1_000;

  /** An event and its time on the drive's clock. */
  public record Stamped(long nanos, DriveEvent event) {}

  public final Drive drive;

  /** What the host sees: the drive, or the carrier of a laptop with the drive behind it. */
  public final PcieFunction root;

  public final List<Stamped> events = new ArrayList<>();
  public final List<Integer> msixSignals = new ArrayList<>();
  public final List<Integer> messages = new ArrayList<>();
  public boolean intx;
  private final Arena arena = Arena.ofConfined();
  private final MemorySegment memory = arena.allocate(MEMORY_BYTES, 4096);
  private final BlockStore store;
  private long now;

  public DirectBus(DriveProfile profile) {
    this(profile, DoorbellMode.TRAPPED, null, memoryDisk());
  }

  /** Closes the store when it is closed; {@code retained} may be null. */
  public DirectBus(
      DriveProfile profile, DoorbellMode mode, RetainedState retained, BlockStore store) {
    this(profile, mode, retained, store, CacheLoss.NONE, (_, _, _) -> {}, null);
  }

  public DirectBus(DriveProfile profile, CacheLoss loss) {
    this(profile, DoorbellMode.TRAPPED, null, memoryDisk(), loss, (_, _, _) -> {}, null);
  }

  /** Also tells the observer of each event. */
  public DirectBus(DriveProfile profile, EventSink observer) {
    this(profile, DoorbellMode.TRAPPED, null, memoryDisk(), CacheLoss.NONE, observer, null);
  }

  /** In a laptop's slot, where config space and the BAR are reached through the carrier. */
  public DirectBus(DriveProfile profile, Firmware firmware, EventSink observer) {
    this(profile, DoorbellMode.TRAPPED, null, memoryDisk(), CacheLoss.NONE, observer, firmware);
  }

  private DirectBus(
      DriveProfile profile,
      DoorbellMode mode,
      RetainedState retained,
      BlockStore store,
      CacheLoss loss,
      EventSink observer,
      Firmware firmware) {
    this.store = store;
    DeviceClock clock = new DeviceClock(() -> now);
    EventSink sink =
        (nanos, microjoules, event) -> {
          events.add(new Stamped(nanos, event));
          observer.accept(nanos, microjoules, event);
        };
    drive =
        new Drive(
            new DriveSetup(
                profile, store, loss, mode, firmware != null, clock, retained, sink, false));
    root = firmware == null ? drive : new Carrier(clock, drive.card(), firmware, _ -> {});
    root.attach(
        new HostPorts(
            new FakeMemory(MEMORY_BASE, memory),
            this,
            mode == DoorbellMode.MAPPED ? arena.allocate(4096, 4096) : null));
  }

  /** 64 MiB. */
  public static BlockStore memoryDisk() {
    try {
      return new SparseMemory(64 << 20);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public long now() {
    return now;
  }

  /** Lets exactly this much time pass, polling the drive whenever it asks. */
  public void pass(Duration time) {
    long end = now + time.toNanos();
    for (long wait = settle(); now < end; wait = settle()) {
      now += Math.min(wait, end - now);
    }
  }

  public <E extends DriveEvent> List<E> eventsOf(Class<E> type) {
    return events.stream().map(Stamped::event).filter(type::isInstance).map(type::cast).toList();
  }

  @Override
  public void await(String what, BooleanSupplier condition) {
    long end = now + PATIENCE_NANOS;
    for (long wait = settle(); !condition.getAsBoolean(); wait = settle()) {
      if (now >= end) {
        throw new AssertionError("waited in vain for " + what);
      }
      now += Math.min(wait, end - now);
    }
  }

  /** Polls until the drive asks for a pause. With mapped doorbells it may spin on the clock. */
  private long settle() {
    for (int turn = 0; turn < 64; turn++) {
      long wait = drive.poll();
      if (wait > 0) {
        return wait;
      }
    }
    return SPIN_STEP_NANOS;
  }

  @Override
  public MemorySegment memory() {
    return memory;
  }

  @Override
  public PcieFunction function() {
    return drive;
  }

  @Override
  public void read(boolean config, int offset, byte[] into) {
    if (root == drive) {
      CallingBus.super.read(config, offset, into);
    } else {
      root.readBar(config ? 0 : 2, config ? DRIVE_CONFIG + offset : offset, into);
    }
  }

  @Override
  public void write(boolean config, int offset, byte[] data) {
    if (root == drive) {
      CallingBus.super.write(config, offset, data);
    } else {
      root.writeBar(config ? 0 : 2, config ? DRIVE_CONFIG + offset : offset, data);
    }
  }

  @Override
  public void signalMsix(int vector) {
    msixSignals.add(vector);
  }

  @Override
  public void sendMessage(long address, int data) {
    messages.add(data);
  }

  @Override
  public void setIntx(boolean asserted) {
    intx = asserted;
  }

  @Override
  public void close() {
    root.detach();
    arena.close();
    try {
      store.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}

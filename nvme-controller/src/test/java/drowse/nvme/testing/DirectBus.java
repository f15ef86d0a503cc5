package drowse.nvme.testing;

import drowse.nvme.DoorbellMode;
import drowse.nvme.Drive;
import drowse.nvme.DriveSetup;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventSink;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.storage.BlockStore;
import drowse.nvme.storage.SparseMemory;
import drowse.pcie.DmaException;
import drowse.pcie.HostMemory;
import drowse.pcie.HostPorts;
import drowse.pcie.Interrupts;
import drowse.pcie.LittleEndian;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;

/** A drive on a hand-driven clock, with the host's memory and interrupt inputs. */
public final class DirectBus implements Bus, HostMemory, Interrupts, AutoCloseable {
  private static final long PATIENCE_NANOS = 120_000_000_000L;
  private static final long SPIN_STEP_NANOS = 1_000;

  /** An event and its time on the drive's clock. */
  public record Stamped(long nanos, DriveEvent event) {}

  public final Drive drive;
  public final List<Stamped> events = new ArrayList<>();
  public final List<Integer> msixSignals = new ArrayList<>();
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
    this(profile, mode, retained, store, (_, _, _) -> {});
  }

  /** Also tells the observer of each event. */
  public DirectBus(DriveProfile profile, EventSink observer) {
    this(profile, DoorbellMode.TRAPPED, null, memoryDisk(), observer);
  }

  private DirectBus(
      DriveProfile profile,
      DoorbellMode mode,
      RetainedState retained,
      BlockStore store,
      EventSink observer) {
    this.store = store;
    EventSink sink =
        (nanos, microjoules, event) -> {
          events.add(new Stamped(nanos, event));
          observer.accept(nanos, microjoules, event);
        };
    drive = new Drive(new DriveSetup(profile, store, mode, () -> now, retained, sink, false));
    drive.attach(
        new HostPorts(this, this, mode == DoorbellMode.MAPPED ? arena.allocate(4096, 4096) : null));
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
  public int readConfig(int offset, int bytes) {
    byte[] data = new byte[bytes];
    drive.readConfig(offset, data);
    return LittleEndian.get(data, 0, bytes);
  }

  @Override
  public void writeConfig(int offset, int bytes, int value) {
    drive.writeConfig(offset, Arrays.copyOf(bytesOf(value), bytes));
  }

  @Override
  public int readRegister(int offset) {
    byte[] data = new byte[4];
    drive.readBar(0, offset, data);
    return LittleEndian.get(data, 0, 4);
  }

  @Override
  public void writeRegister(int offset, int value) {
    drive.writeBar(0, offset, bytesOf(value));
  }

  @Override
  public void read(long address, MemorySegment into, long offset, long length) {
    MemorySegment.copy(slice(address, length), 0, into, offset, length);
  }

  @Override
  public void write(long address, MemorySegment from, long offset, long length) {
    MemorySegment.copy(from, offset, slice(address, length), 0, length);
  }

  @Override
  public long readLong(long address) {
    return slice(address, 8).get(ValueLayout.JAVA_LONG_UNALIGNED, 0);
  }

  @Override
  public void writeLong(long address, long value) {
    slice(address, 8).set(ValueLayout.JAVA_LONG_UNALIGNED, 0, value);
  }

  @Override
  public int readIntAcquire(long address) {
    return slice(address, 4).get(ValueLayout.JAVA_INT_UNALIGNED, 0);
  }

  @Override
  public void writeIntRelease(long address, int value) {
    slice(address, 4).set(ValueLayout.JAVA_INT_UNALIGNED, 0, value);
  }

  @Override
  public void signalMsix(int vector) {
    msixSignals.add(vector);
  }

  @Override
  public void setIntx(boolean asserted) {
    intx = asserted;
  }

  @Override
  public void close() {
    drive.detach();
    arena.close();
    try {
      store.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private MemorySegment slice(long address, long length) {
    if (address < MEMORY_BASE || address > MEMORY_BASE + MEMORY_BYTES - length) {
      throw new DmaException("nothing is mapped at 0x" + Long.toHexString(address));
    }
    return memory.asSlice(address - MEMORY_BASE, length);
  }

  private static byte[] bytesOf(int value) {
    return ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(value).array();
  }
}

package drowse.launcher.fuzz;

import drowse.launcher.drive.ProfileLoader;
import drowse.launcher.events.EventDescription;
import drowse.nvme.DoorbellMode;
import drowse.nvme.Drive;
import drowse.nvme.DriveSetup;
import drowse.nvme.DriveStatus;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.io.CacheLoss;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.storage.SparseMemory;
import drowse.nvme.testing.CallingBus;
import drowse.nvme.testing.FakeMemory;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.QueuePair;
import drowse.pcie.HostPorts;
import drowse.pcie.Interrupts;
import drowse.pcie.PcieFunction;
import drowse.pcie.time.DeviceClock;
import drowse.vfio.client.Wire;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import java.io.IOException;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/** A real drive on a hand-driven clock, with a host that expects nothing of it until asked to. */
final class Rig implements CallingBus, Interrupts, AutoCloseable {
  static final int ADMIN = 0;
  static final int IO = 1;
  static final int DATA = 0x8000;
  static final int CC = 0x14;
  static final int CC_ENABLED = 0x46_0001;
  static final int DOORBELLS = 0x1000;

  private static final int ENTRIES = 16;
  private static final int MOST_POLLS = 16;
  private static final long DISK_BYTES = 1 << 20;
  private static final long SECOND = 1_000_000_000;

  /** Guest memory starts at address zero, where a fuzzer's small numbers point. */
  private final MemorySegment memory = MemorySegment.ofArray(new byte[0x1_0000]);

  final FakeMemory ram = new FakeMemory(0, memory);
  final Drive drive;
  private final SparseMemory disk;
  private final QueuePair[] queues = {pair(ADMIN), pair(IO)};
  private long now;
  private long lastEvent;

  Rig(DriveProfile profile) throws IOException {
    this(profile, null);
  }

  Rig(DriveProfile profile, RetainedState retained) throws IOException {
    disk = new SparseMemory(DISK_BYTES);
    try {
      drive =
          new Drive(
              new DriveSetup(
                  profile,
                  disk,
                  CacheLoss.parse("random"),
                  DoorbellMode.MAPPED,
                  false,
                  new DeviceClock(() -> now),
                  retained,
                  this::hear,
                  true));
    } catch (IllegalArgumentException e) {
      disk.close();
      throw e;
    }
  }

  /** The default drive with every capability, two namespaces and a host memory buffer. */
  static DriveProfile everything() {
    DriveProfile base = ProfileLoader.load(ProfileLoader.DEFAULT, _ -> {});
    return new DriveProfile(
        base.name(),
        base.identity(),
        EnumSet.allOf(Capability.class),
        base.pcie(),
        base.timing(),
        base.thermal(),
        new StorageTraits(2, 512, 128 << 10, 8192, 4096),
        base.states(),
        0,
        List.of());
  }

  /** A submission queue entry; {@code dwords} start at dword 10. */
  static byte[] command(int dword0, int namespace, long pointer1, long pointer2, int... dwords) {
    ByteBuf entry = Wire.fields(dword0, namespace, 0L, 0L, pointer1, pointer2);
    Arrays.stream(Arrays.copyOf(dwords, 6)).forEach(entry::writeIntLE);
    return ByteBufUtil.getBytes(entry);
  }

  void attach() {
    drive.attach(new HostPorts(ram, this, null));
  }

  /** Enables the controller and makes one pair of I/O queues. */
  void start() {
    memory.fill((byte) 0);
    Arrays.setAll(queues, this::pair);
    writeConfig(4, 2, 6);
    new NvmeHost(this).enable(queues[ADMIN]);
    pass(SECOND);
    queues[IO].creation().forEach(queues[ADMIN]::submit);
    pass(0);
  }

  void submit(int queue, byte[] entry) {
    queues[queue].submit(entry);
    pass(0);
  }

  void acknowledge(int queue) {
    queues[queue].acknowledgeAll();
    pass(0);
  }

  void poke(long address, byte[] data) {
    int length = (int) Math.min(data.length, memory.byteSize() - address);
    MemorySegment.copy(data, 0, at(address), ValueLayout.JAVA_BYTE, 0, length);
  }

  void pass(long nanos) {
    now += nanos;
    for (int polls = 0; polls < MOST_POLLS; polls++) {
      long wait = drive.poll();
      check(wait >= 0, "poll asked for a wait of " + wait);
      if (wait > 0) {
        return;
      }
      now += 50_000;
    }
  }

  /** What a driver does in its first seconds, whatever the drive answers. */
  void exercise() {
    int last = drive.profile().states().size() - 1;
    submit(ADMIN, command(0x06, 0, DATA, 0, 1));
    submit(ADMIN, command(0x06, 1, DATA, 0, 0));
    submit(ADMIN, command(0x09, 0, 0, 0, 0x25, 1));
    submit(IO, command(0x01, 1, DATA, 0));
    pass(SECOND);
    submit(ADMIN, command(0x09, 0, 0, 0, 0x02, last));
    pass(2 * SECOND);
    submit(IO, command(0x02, 1, DATA, 0));
    pass(2 * SECOND);
    for (int log : List.of(0x01, 0x02, 0x25)) {
      submit(ADMIN, command(0x02, -1, DATA, 0, 127 << 16 | log));
    }
    pass(SECOND);
  }

  /** The accounts add up, and what the drive would keep can be restored. */
  void checkBooks() throws IOException {
    DriveStatus status = drive.status();
    long nanos = status.accounts().stream().mapToLong(DriveStatus.Account::nanos).sum();
    long energy = status.accounts().stream().mapToLong(DriveStatus.Account::microjoules).sum();
    check(nanos == status.nanos(), "the states' times do not add up");
    check(energy == status.microjoules() && energy >= 0, "the states' energies do not add up");
    new Rig(drive.profile(), drive.retain()).close();
  }

  /** Whatever came before, a power cycle gives a drive that reads again. */
  void checkRecovers() throws IOException {
    checkBooks();
    ram.setMapped(true);
    drive.clearFaults();
    drive.powerOff("test");
    drive.powerOn("test");
    start();
    submit(IO, command(0x02, 1, DATA, 0));
    pass(SECOND);
    int status = ram.readIntAcquire(queues[IO].completions + 12) >>> 16;
    check(status == 1, "a read after a power cycle has phase and status " + status);
  }

  static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw new AssertionError(otherwise);
    }
  }

  @Override
  public MemorySegment memory() {
    return memory;
  }

  @Override
  public MemorySegment at(long address) {
    return memory.asSlice(address);
  }

  @Override
  public PcieFunction function() {
    return drive;
  }

  @Override
  public void await(String what, BooleanSupplier condition) {
    pass(SECOND);
    check(condition.getAsBoolean(), "waited in vain for " + what);
  }

  @Override
  public void signalMsix(int vector) {
    Objects.checkIndex(vector, drive.msixVectorCount());
  }

  @Override
  public void setIntx(boolean asserted) {}

  @Override
  public void sendMessage(long address, int data) {}

  @Override
  public void close() {
    disk.close();
  }

  private void hear(long nanos, long microjoules, DriveEvent event) {
    check(nanos >= lastEvent && microjoules >= 0, "time ran backwards, or energy is negative");
    lastEvent = nanos;
    check(!EventDescription.of(event).line().contains("\n"), "an event takes two lines");
  }

  private QueuePair pair(int id) {
    return new QueuePair(this, id, ENTRIES, 0x1000 + 0x2000L * id, 0x2000 + 0x2000L * id);
  }
}

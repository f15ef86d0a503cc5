package drowse.nvme;

import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.HostRule;
import drowse.nvme.faults.Fault;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.PcieTraits;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.profile.Timing;
import drowse.nvme.testing.DirectBus;
import drowse.nvme.testing.NvmeHost;
import drowse.nvme.testing.QueuePair;
import drowse.nvme.testing.Request;
import drowse.nvme.testing.Result;
import drowse.nvme.testing.TestProfiles;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;

/** A running drive with {@link TestProfiles#full} and one I/O queue pair, and words to test it. */
abstract class DriveFixture {
  static final int FLUSH = 0x00;
  static final int WRITE = 0x01;
  static final int READ = 0x02;
  static final int INVALID_FIELD = 0x002;
  static final int INVALID_NAMESPACE = 0x00b;
  static final int SAVE = 1 << 31;
  static final int DEFAULT = 1 << 8;
  static final int SAVED = 2 << 8;
  static final int CAPABILITIES = 3 << 8;

  DirectBus bus;
  NvmeHost host;
  QueuePair io;

  @BeforeEach
  void startFullDrive() {
    use(TestProfiles.full());
  }

  @AfterEach
  void closeDrive() {
    bus.close();
  }

  /** {@link TestProfiles#STATES} with no optional part at all. */
  static DriveProfile bare() {
    return withStorage(
        TestProfiles.of(TestProfiles.STATES, 0, Set.of()),
        new StorageTraits(1, 512, 128 << 10, 0, 0));
  }

  static DriveProfile withStorage(DriveProfile base, StorageTraits storage) {
    return changed(base, base.pcie(), base.timing(), storage);
  }

  static DriveProfile changed(
      DriveProfile base, PcieTraits pcie, Timing timing, StorageTraits storage) {
    return new DriveProfile(
        base.name(),
        base.identity(),
        base.capabilities(),
        pcie,
        timing,
        base.thermal(),
        storage,
        base.states(),
        base.defaultState(),
        base.faults());
  }

  void use(DriveProfile profile) {
    use(new DirectBus(profile));
  }

  void use(DirectBus other) {
    plugIn(other);
    restart();
  }

  /** Swaps the drive for one that the host has not touched yet. */
  void plugIn(DirectBus other) {
    if (bus != null) {
      bus.close();
    }
    bus = other;
    host = new NvmeHost(bus);
  }

  /** Resets the controller through CC.EN and sets it up again. */
  void restart() {
    host.start();
    io = host.createQueues(1, 16);
  }

  void powerCycle() {
    bus.drive.powerOff("test");
    bus.drive.powerOn("test");
    restart();
  }

  /** Shuts down, and brings up a new drive from what this one retained. */
  void restartServer() {
    host.shutDown();
    use(
        new DirectBus(
            bus.drive.profile(), DoorbellMode.TRAPPED, bus.drive.retain(), DirectBus.memoryDisk()));
  }

  void functionLevelReset() {
    bus.writeConfig(host.capability(0x10) + 8, 2, 1 << 15);
  }

  /** Writes PMCSR: 0 for D0, 3 for D3hot. */
  void setDeviceState(int state) {
    bus.writeConfig(host.capability(0x01) + 4, 2, state);
  }

  void enableMsix() {
    bus.writeConfig(host.capability(0x11) + 2, 2, 1 << 15);
  }

  /** As a host does after a reset of the function, before it can read a register. */
  void enableDecoding() {
    bus.writeConfig(0x04, 2, 0x02);
  }

  int csts() {
    return bus.readRegister(NvmeHost.CSTS);
  }

  DriveStatus status() {
    return bus.drive.status();
  }

  void fault(String text) {
    bus.drive.addFault(Fault.parse(text));
  }

  int firings() {
    return bus.eventsOf(DriveEvent.FaultFired.class).size();
  }

  void set(int feature, int value) {
    host.setFeature(feature, value).ok();
  }

  Result limit(int powerWord) {
    return host.admin.run(Request.setFeature(0x23, 0).dword(13, powerWord));
  }

  int adminStatus(Request request) {
    return host.admin.run(host.withData(request, new byte[4096])).status();
  }

  ByteBuffer smart() {
    return host.log(0x02, 512);
  }

  int requestEvent() {
    return host.admin.submit(new Request(0x0c));
  }

  /** Submits a read of one block, and does not wait for it. */
  int submitRead() {
    return io.submit(Request.blocks(READ, 0, 1).pointers(NvmeHost.DATA, 0));
  }

  void readOneBlock() {
    io.await(submitRead()).ok();
  }

  /** Whether the command completes when given a second. */
  boolean completes(QueuePair queue, int commandId) {
    passSeconds(1);
    return queue.hasCompleted(commandId);
  }

  void passMicros(long micros) {
    bus.pass(Duration.ofNanos(micros * 1000));
  }

  void passMillis(long millis) {
    bus.pass(Duration.ofMillis(millis));
  }

  void passSeconds(long seconds) {
    bus.pass(Duration.ofSeconds(seconds));
  }

  long microsTaken(Runnable action) {
    long start = bus.now();
    action.run();
    return (bus.now() - start) / 1000;
  }

  List<HostRule> rulesBroken() {
    return bus.eventsOf(DriveEvent.RuleBroken.class).stream()
        .map(DriveEvent.RuleBroken::rule)
        .toList();
  }

  static int word(ByteBuffer data, int offset) {
    return Short.toUnsignedInt(data.getShort(offset));
  }

  static byte[] noise(int bytes) {
    byte[] data = new byte[bytes];
    new Random(bytes).nextBytes(data);
    return data;
  }
}

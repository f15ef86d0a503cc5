package drowse.pcie.bridge;

import drowse.pcie.HostPorts;
import drowse.pcie.PcieFunction;
import drowse.pcie.SharedWindow;
import drowse.pcie.config.ConfigSpace;
import drowse.pcie.config.MsixCapability;
import drowse.pcie.time.DeviceClock;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A host bridge with one root port and one card, as a single function. QEMU has no port with L1,
 * and lets no function be one; so this one's BARs hold the bridge's config space and memory window,
 * and an ACPI table tells the guest where they are.
 */
public final class Carrier implements PcieFunction {
  /** Bus addresses above q35's own window, and the sizes of BARs 0, 2 and 4. */
  public static final int ECAM = 0xff00_0000;

  public static final int ECAM_BYTES = 2 << 20;
  public static final int WINDOW = 0xff20_0000;
  public static final int WINDOW_BYTES = 1 << 20;
  public static final int BOARD = 0xff30_0000;
  public static final int BOARD_BYTES = 16 << 10;

  /** Bytes at {@link #BOARD}: 1 while the slot has power, and 1 while the machine is in s2idle. */
  public static final int RAIL = 0;

  public static final int IDLE = 1;

  /** Of its own MSI-X capability, in its own config space. */
  public static final int MSIX_CONTROL = 0x42;

  private static final int ECAM_BAR = 0;
  private static final int WINDOW_BAR = 2;
  private static final int BOARD_BAR = 4;
  private static final int CARD_MSIX_TABLE = 0x2000;

  /** Hears when the machine enters s2idle and leaves it, as the firmware does. */
  public interface IdleListener {
    void idleChanged(boolean idle);
  }

  /** The config space at both ends of the link. */
  public record LinkSettings(List<Integer> port, List<Integer> card) {}

  private final ConfigSpace config = new ConfigSpace();
  private final RootPort port = new RootPort();
  private final DeviceClock clock;
  private final Card card;
  private final PcieFunction device;
  private final Firmware firmware;
  private final IdleListener idleListener;
  private final Link link;
  private final Slot slot;
  private final OrderingRules rules;
  private long answerAt;

  public Carrier(DeviceClock clock, Card card, Firmware firmware, IdleListener idleListener) {
    this.clock = clock;
    this.card = card;
    this.firmware = firmware;
    this.idleListener = idleListener;
    device = card.function();
    link = new Link(clock.timeline(), port, card);
    slot = new Slot(clock.timeline(), port, link, card);
    rules = new OrderingRules(port, card);
    // With no vendor, the firmware and the kernel never move or suspend it; QEMU obeys it anyway.
    config.constant(0x00, 4, -1);
    config.register(0x04, 2, 0, 0x0406);
    config.constant(0x06, 2, 1 << 4);
    config.constant(0x09, 3, 0x08_80_00);
    // QEMU's table lies over the card's, so that the card's vectors need no further hop.
    var _ = new MsixCapability(config, device.msixVectorCount(), CARD_MSIX_TABLE | WINDOW_BAR);
    card.plugInto(slot);
    slot.reset();
    start();
  }

  public LinkSettings linkSettings() {
    return new LinkSettings(port.registers().dwords(), card.endpoint().registers().dwords());
  }

  /** Sets the link up as a host did on another carrier with the same card. */
  public void adopt(LinkSettings settings) {
    port.registers().load(settings.port);
    card.endpoint().registers().load(settings.card);
    slot.follow(Link.Agent.FIRMWARE);
  }

  @Override
  public long barSize(int bar) {
    return switch (bar) {
      case ECAM_BAR -> ECAM_BYTES;
      case WINDOW_BAR -> WINDOW_BYTES;
      case BOARD_BAR -> BOARD_BYTES;
      default -> 0;
    };
  }

  @Override
  public Optional<SharedWindow> sharedWindow() {
    return device.sharedWindow().map(own -> new SharedWindow(WINDOW_BAR, own.offset(), own.size()));
  }

  @Override
  public int msixVectorCount() {
    return device.msixVectorCount();
  }

  @Override
  public void attach(HostPorts host) {
    port.connect(host.interrupts());
    device.attach(host);
  }

  @Override
  public void detach() {
    port.connect(null);
    device.detach();
  }

  @Override
  public void readConfig(int offset, byte[] into) {
    config.read(offset, into);
  }

  @Override
  public void writeConfig(int offset, byte[] data) {
    config.write(offset, data);
  }

  @Override
  public void readBar(int bar, long offset, byte[] into) {
    clock.catchUp();
    int register = (int) offset % CONFIG_SPACE_SIZE;
    if (bar == BOARD_BAR) {
      Arrays.fill(into, (byte) 0);
      into[0] = (byte) (offset == RAIL && slot.isRailOn() ? 1 : 0);
    } else if (bar == WINDOW_BAR && reachesCardMemory(offset, into.length)) {
      device.readBar(0, offsetInCard(offset), into);
    } else if (bar == ECAM_BAR && isFunctionZero(0, offset, into.length)) {
      port.read(register, into);
      if (port.showsLinkAt(register, into.length)) {
        link.polled();
      }
    } else if (bar == ECAM_BAR && reachesCardConfig(offset, into.length)) {
      device.readConfig(register, into);
    } else {
      Arrays.fill(into, (byte) 0xff);
    }
  }

  @Override
  public void writeBar(int bar, long offset, byte[] data) {
    clock.catchUp();
    int register = (int) offset % CONFIG_SPACE_SIZE;
    if (bar == BOARD_BAR) {
      writeBoard(offset, data[0] != 0);
    } else if (bar == WINDOW_BAR && reachesCardMemory(offset, data.length)) {
      device.writeBar(0, offsetInCard(offset), data);
    } else if (bar == ECAM_BAR && isFunctionZero(0, offset, data.length)) {
      rules.judgePortWrite(() -> port.write(register, data));
      slot.follow(Link.Agent.HOST);
    } else if (bar == ECAM_BAR && reachesCardConfig(offset, data.length)) {
      rules.judgeCardWrite(() -> device.writeConfig(register, data));
    }
  }

  @Override
  public long stallNanos() {
    return Math.max(0, answerAt - clock.timeline().now());
  }

  @Override
  public void reset() {
    clock.catchUp();
    config.reset();
    link.goDown(Link.Agent.FIRMWARE);
    port.reset();
    slot.reset();
    device.reset();
    start();
  }

  @Override
  public long poll() {
    return device.poll();
  }

  private void start() {
    firmware.setUp(port, card.endpoint());
    slot.follow(Link.Agent.FIRMWARE);
    port.forgetChanges();
  }

  private void writeBoard(long offset, boolean on) {
    if (offset == RAIL) {
      slot.setRail(on);
    } else if (offset == IDLE) {
      idleListener.idleChanged(on);
      slot.setCutByFirmware(on && firmware.cutsPowerInS2idle());
    }
  }

  private boolean reachesCardConfig(long offset, int bytes) {
    if (!port.isAwake() || !isFunctionZero(port.header().secondaryBus(), offset, bytes)) {
      return false;
    }
    link.checkWait((int) offset % CONFIG_SPACE_SIZE);
    return cross();
  }

  private boolean reachesCardMemory(long offset, int bytes) {
    long inCard = offsetInCard(offset);
    return port.isAwake()
        && port.header().forwards(Integer.toUnsignedLong(WINDOW) + offset)
        && cross()
        && card.endpoint().isMemorySpaceEnabled()
        && inCard >= 0
        && inCard <= device.barSize(0) - bytes;
  }

  private boolean cross() {
    answerAt = link.use();
    return link.isUp();
  }

  private long offsetInCard(long offset) {
    return Integer.toUnsignedLong(WINDOW) + offset - card.endpoint().barAddress();
  }

  /** ECAM gives each bus a mebibyte (PCI Express Base 5.0 §7.2.2). */
  private static boolean isFunctionZero(int bus, long offset, int bytes) {
    long register = offset - ((long) bus << 20);
    return register >= 0 && register + bytes <= CONFIG_SPACE_SIZE;
  }
}

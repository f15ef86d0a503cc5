package drowse.vfio;

import drowse.pcie.HostPorts;
import drowse.pcie.PcieFunction;
import drowse.pcie.SharedWindow;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.LongSupplier;

/** A function whose BAR 0 and config space are plain memory, and which logs what reaches it. */
final class FakeFunction implements PcieFunction {
  static final int BAR_SIZE = 0x20000;
  static final SharedWindow WINDOW = new SharedWindow(0, 0x1000, 0x1000);
  static final int VECTORS = 20;

  /** A write at this offset of BAR 0 throws. */
  static final long BROKEN_REGISTER = 0xbad0;

  final List<String> log = Collections.synchronizedList(new ArrayList<>());
  volatile LongSupplier onPoll = () -> NOTHING_DUE;
  volatile HostPorts host;
  volatile long stallNanos;

  private final byte[] config = new byte[CONFIG_SPACE_SIZE];
  private final byte[] bar0 = new byte[BAR_SIZE];

  @Override
  public long barSize(int bar) {
    return Objects.checkIndex(bar, 6) == 0 ? BAR_SIZE : 0;
  }

  @Override
  public Optional<SharedWindow> sharedWindow() {
    return Optional.of(WINDOW);
  }

  @Override
  public int msixVectorCount() {
    return VECTORS;
  }

  @Override
  public void attach(HostPorts ports) {
    host = ports;
    log.add("attach");
  }

  @Override
  public long stallNanos() {
    return stallNanos;
  }

  @Override
  public void detach() {
    host = null;
    log.add("detach");
  }

  @Override
  public void readConfig(int offset, byte[] into) {
    System.arraycopy(config, offset, into, 0, into.length);
  }

  @Override
  public void writeConfig(int offset, byte[] data) {
    System.arraycopy(data, 0, config, offset, data.length);
  }

  @Override
  public void readBar(int bar, long offset, byte[] into) {
    System.arraycopy(bar0, Math.toIntExact(offset), into, 0, into.length);
  }

  @Override
  public void writeBar(int bar, long offset, byte[] data) {
    if (offset == BROKEN_REGISTER) {
      throw new IllegalStateException("broken register");
    }
    System.arraycopy(data, 0, bar0, Math.toIntExact(offset), data.length);
  }

  @Override
  public void reset() {
    log.add("reset");
  }

  @Override
  public long poll() {
    return onPoll.getAsLong();
  }
}

package drowse.pcie;

import static org.assertj.core.api.Assertions.assertThat;

import drowse.pcie.config.ExpressSpec;
import drowse.pcie.endpoint.Endpoint;
import drowse.pcie.endpoint.EndpointSpec;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** An endpoint in a host that notes all it hears. */
final class Slot implements Interrupts, Endpoint.Listener {
  static final int COMMAND = 0x04;
  static final int BUS_MASTER = 1 << 2;
  static final int MSIX_TABLE = 0x2000;

  final Endpoint endpoint;
  final List<Integer> messages = new ArrayList<>();
  final List<String> heard = new ArrayList<>();
  boolean intx;

  Slot(boolean aspm, boolean noSoftReset) {
    endpoint =
        new Endpoint(
            new EndpointSpec(
                0x1234,
                0x5678,
                0x9abc,
                0x010802,
                0x4000,
                65,
                MSIX_TABLE,
                new ExpressSpec(
                    ExpressSpec.Type.ENDPOINT,
                    ExpressSpec.Aspm.L0S_AND_L1,
                    aspm ? ExpressSpec.Aspm.L0S : ExpressSpec.Aspm.NONE,
                    false),
                true,
                noSoftReset));
    endpoint.addListener(this);
    endpoint.attach(new HostPorts(untouchableMemory(), this, null));
  }

  int read(int offset, int bytes) {
    byte[] data = new byte[bytes];
    endpoint.readConfig(offset, data);
    return LittleEndian.get(data, 0, bytes);
  }

  void write(int offset, int bytes, int value) {
    byte[] data = ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(value).array();
    endpoint.writeConfig(offset, Arrays.copyOf(data, bytes));
  }

  /** Each capability's offset by its identifier, in the order of the chain. */
  Map<Integer, Integer> capabilities() {
    Map<Integer, Integer> found = new LinkedHashMap<>();
    for (int at = read(0x34, 1); at != 0; at = read(at + 1, 1)) {
      assertThat(found.put(read(at, 1), at)).isNull();
    }
    return found;
  }

  Map<Integer, Integer> extendedCapabilities() {
    Map<Integer, Integer> found = new LinkedHashMap<>();
    for (int at = 0x100; at != 0; at = read(at, 4) >>> 20) {
      assertThat(found.put(read(at, 2), at)).isNull();
    }
    return found;
  }

  int pmcsr() {
    return capabilities().get(0x01) + 4;
  }

  int express() {
    return capabilities().get(0x10);
  }

  int msixControl() {
    return capabilities().get(0x11) + 2;
  }

  @Override
  public void signalMsix(int vector) {
    messages.add(vector);
  }

  @Override
  public void sendMessage(long address, int data) {
    throw new AssertionError("an endpoint signals by vector");
  }

  @Override
  public void setIntx(boolean asserted) {
    intx = asserted;
  }

  @Override
  public void deviceStateChanged(DeviceState from, DeviceState to) {
    heard.add(to.label());
  }

  @Override
  public void functionReset(boolean flr) {
    heard.add(flr ? "FLR" : "soft reset");
  }

  private static HostMemory untouchableMemory() {
    return (HostMemory)
        Proxy.newProxyInstance(
            Slot.class.getClassLoader(),
            new Class<?>[] {HostMemory.class},
            (_, method, _) -> {
              throw new AssertionError("the endpoint itself called " + method.getName());
            });
  }
}

package drowse.nvme.testing;

import drowse.pcie.LittleEndian;
import drowse.pcie.PcieFunction;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/** A bus whose accesses are plain calls. */
public interface CallingBus extends Bus {
  PcieFunction function();

  @Override
  default int readConfig(int offset, int bytes) {
    byte[] data = new byte[bytes];
    function().readConfig(offset, data);
    return LittleEndian.get(data, 0, bytes);
  }

  @Override
  default void writeConfig(int offset, int bytes, int value) {
    function().writeConfig(offset, Arrays.copyOf(bytesOf(value), bytes));
  }

  @Override
  default int readRegister(int offset) {
    byte[] data = new byte[4];
    function().readBar(0, offset, data);
    return LittleEndian.get(data, 0, 4);
  }

  @Override
  default void writeRegister(int offset, int value) {
    function().writeBar(0, offset, bytesOf(value));
  }

  private static byte[] bytesOf(int value) {
    return ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(value).array();
  }
}

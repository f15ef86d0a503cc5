package drowse.nvme.testing;

import drowse.pcie.LittleEndian;
import drowse.pcie.PcieFunction;

/** A bus whose accesses are plain calls. */
public interface CallingBus extends Bus {
  PcieFunction function();

  @Override
  default int readConfig(int offset, int bytes) {
    byte[] data = new byte[bytes];
    read(true, offset, data);
    return LittleEndian.get(data, 0, bytes);
  }

  @Override
  default void writeConfig(int offset, int bytes, int value) {
    write(true, offset, LittleEndian.bytes(value, bytes));
  }

  @Override
  default int readRegister(int offset) {
    byte[] data = new byte[4];
    read(false, offset, data);
    return LittleEndian.get(data, 0, 4);
  }

  @Override
  default void writeRegister(int offset, int value) {
    write(false, offset, LittleEndian.bytes(value, 4));
  }

  /** Reads config space, or else the BAR. */
  default void read(boolean config, int offset, byte[] into) {
    if (config) {
      function().readConfig(offset, into);
    } else {
      function().readBar(0, offset, into);
    }
  }

  default void write(boolean config, int offset, byte[] data) {
    if (config) {
      function().writeConfig(offset, data);
    } else {
      function().writeBar(0, offset, data);
    }
  }
}

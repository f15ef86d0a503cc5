package drowse.nvme.testing;

import java.lang.foreign.MemorySegment;
import java.util.function.BooleanSupplier;

/** How a test's host reaches a drive: by direct calls, or through a socket. */
public interface Bus {
  /** The bus address of the first byte of {@link #memory}; above 4 GiB, to catch a truncation. */
  long MEMORY_BASE = 0x1_0000_0000L;

  int MEMORY_BYTES = 16 << 20;

  MemorySegment memory();

  /** The host's own view of its memory from this bus address on. */
  default MemorySegment at(long address) {
    return memory().asSlice(address - MEMORY_BASE);
  }

  int readConfig(int offset, int bytes);

  void writeConfig(int offset, int bytes, int value);

  int readRegister(int offset);

  void writeRegister(int offset, int value);

  /** Lets the drive work until the condition holds, or fails the test. */
  void await(String what, BooleanSupplier condition);
}

package drowse.nvme.queues;

import drowse.pcie.DmaException;
import drowse.pcie.LittleEndian;
import drowse.pcie.endpoint.Endpoint;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The doorbell registers, and their shadows in host memory (NVMe 2.3 §B.5). */
public final class Doorbells {
  public static final int BYTES = 4096;

  /** What {@link #read} gives while the shadows are out of reach. */
  static final long UNREADABLE = -1;

  private static final VarHandle DWORD =
      ValueLayout.JAVA_INT.withOrder(ByteOrder.LITTLE_ENDIAN).varHandle();
  private static final int FIRST_SHADOWED = 2;

  private final Endpoint endpoint;
  private final MemorySegment unshared = Arena.ofAuto().allocate(BYTES, Integer.BYTES);
  private MemorySegment registers = unshared;
  private boolean shadowed;
  private long shadows;
  private long eventIndexes;

  public Doorbells(Endpoint endpoint) {
    this.endpoint = endpoint;
  }

  static int tailIndex(int queue) {
    return 2 * queue;
  }

  static int headIndex(int queue) {
    return 2 * queue + 1;
  }

  /** Keeps the registers in a page that the host writes directly; null for a page of our own. */
  public void share(@Nullable MemorySegment window) {
    registers = window == null ? unshared : window;
  }

  /** Takes a trapped write. Only whole dwords count. */
  public void write(int offset, byte[] data) {
    if (offset % Integer.BYTES == 0) {
      for (int at = 0;
          at + Integer.BYTES <= data.length && offset + at < BYTES;
          at += Integer.BYTES) {
        DWORD.set(registers, (long) offset + at, LittleEndian.get(data, at, Integer.BYTES));
      }
    }
  }

  void reset() {
    shadowed = false;
    registers.fill((byte) 0);
  }

  void useShadows(long shadowPage, long eventIndexPage) {
    shadowed = true;
    shadows = shadowPage;
    eventIndexes = eventIndexPage;
  }

  boolean isShadowed() {
    return shadowed;
  }

  /** The register itself, whatever its shadow says. */
  int register(int index) {
    return (int) DWORD.getAcquire(registers, offset(index));
  }

  long read(int index) {
    if (!hasShadow(index)) {
      return Integer.toUnsignedLong(register(index));
    }
    try {
      return Integer.toUnsignedLong(endpoint.memory().readIntAcquire(shadows + offset(index)));
    } catch (DmaException _) {
      // QEMU unmaps and remaps all RAM at times, with queues live.
      return UNREADABLE;
    }
  }

  void clearRegister(int index) {
    DWORD.set(registers, offset(index), 0);
  }

  /** Starts a doorbell, its shadow and its event index at one value. */
  void preset(int index, int value) {
    DWORD.set(registers, offset(index), value);
    writeShadow(shadows, index, value);
    askForRing(index, value);
  }

  /** Asks the host to write the register itself when it moves the shadow on from this value. */
  void askForRing(int index, int value) {
    writeShadow(eventIndexes, index, value);
  }

  private void writeShadow(long page, int index, int value) {
    if (hasShadow(index)) {
      try {
        endpoint.memory().writeIntRelease(page + offset(index), value);
      } catch (DmaException _) {
        // As in read: the page is back before the guest runs again.
      }
    }
  }

  // Linux and SPDK both leave the admin queue out.
  private boolean hasShadow(int index) {
    return shadowed && index >= FIRST_SHADOWED;
  }

  private static long offset(int index) {
    return (long) index * Integer.BYTES;
  }
}

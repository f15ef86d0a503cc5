package drowse.pcie.config;

import drowse.pcie.LittleEndian;
import drowse.pcie.PcieFunction;
import java.util.List;
import java.util.stream.IntStream;

/** 4 KiB of configuration registers, each with its reset value and the bits a host may write. */
public final class ConfigSpace {
  private static final int CAPABILITY_POINTER = 0x34;
  private static final int FIRST_CAPABILITY = 0x40;
  private static final int FIRST_EXTENDED_CAPABILITY = 0x100;

  private final byte[] values = new byte[PcieFunction.CONFIG_SPACE_SIZE];
  private final byte[] resetValues = new byte[values.length];
  private final byte[] writable = new byte[values.length];
  private final byte[] clearedByOne = new byte[values.length];
  private final byte[] keptByFunctionReset = new byte[values.length];
  private int nextCapability = FIRST_CAPABILITY;
  private int capabilityLink = CAPABILITY_POINTER;
  private int nextExtended = FIRST_EXTENDED_CAPABILITY;
  private int lastExtended;

  public void constant(int offset, int bytes, int value) {
    register(offset, bytes, value, 0);
  }

  public void register(int offset, int bytes, int resetValue, int writableBits) {
    store(values, offset, bytes, resetValue);
    store(resetValues, offset, bytes, resetValue);
    store(writable, offset, bytes, writableBits);
  }

  /** A register of events: the device raises its bits, and the host clears them by writing ones. */
  public void statusRegister(int offset, int bytes, int bits) {
    store(clearedByOne, offset, bytes, bits);
  }

  public void raise(int offset, int bytes, int bits) {
    set(offset, bytes, get(offset, bytes) | bits);
  }

  public void lower(int offset, int bytes, int bits) {
    set(offset, bytes, get(offset, bytes) & ~bits);
  }

  /** Whether any of the bits is set. */
  public boolean has(int offset, int bytes, int bits) {
    return (get(offset, bytes) & bits) != 0;
  }

  /** Marks bits that belong to the link, which a reset of the function alone leaves as they are. */
  void keepAcrossFunctionReset(int offset, int bytes, int bits) {
    store(keptByFunctionReset, offset, bytes, bits);
  }

  /** A register that belongs to the link as a whole. */
  public void linkRegister(int offset, int bytes, int resetValue, int writableBits) {
    register(offset, bytes, resetValue, writableBits);
    keepAcrossFunctionReset(offset, bytes, writableBits);
  }

  /** Links a capability into the list and returns its offset. */
  int addCapability(int id, int size) {
    int offset = nextCapability;
    constant(capabilityLink, 1, offset);
    constant(offset, 1, id);
    capabilityLink = offset + 1;
    nextCapability += size;
    return offset;
  }

  /** Links a version 1 extended capability into the list and returns its offset. */
  int addExtendedCapability(int id, int size) {
    int offset = nextExtended;
    if (lastExtended != 0) {
      constant(lastExtended, 4, get(lastExtended, 4) | offset << 20);
    }
    constant(offset, 4, 1 << 16 | id);
    lastExtended = offset;
    nextExtended += size;
    return offset;
  }

  public int get(int offset, int bytes) {
    return LittleEndian.get(values, offset, bytes);
  }

  /** Changes a register from the device's side, read-only bits included. */
  public void set(int offset, int bytes, int value) {
    store(values, offset, bytes, value);
  }

  public void read(int offset, byte[] into) {
    System.arraycopy(values, offset, into, 0, into.length);
  }

  public void write(int offset, byte[] data) {
    for (int i = 0; i < data.length; i++) {
      values[offset + i] = merge(values[offset + i], data[i], writable[offset + i]);
      values[offset + i] &= (byte) ~(data[i] & clearedByOne[offset + i]);
    }
  }

  /** Every register as it stands, for {@link #load}. */
  public List<Integer> dwords() {
    return IntStream.range(0, values.length / Integer.BYTES)
        .mapToObj(index -> get(index * Integer.BYTES, Integer.BYTES))
        .toList();
  }

  public void load(List<Integer> dwords) {
    for (int index = 0; index < dwords.size(); index++) {
      set(index * Integer.BYTES, Integer.BYTES, dwords.get(index));
    }
  }

  public void reset() {
    System.arraycopy(resetValues, 0, values, 0, values.length);
  }

  public void resetFunction() {
    for (int i = 0; i < values.length; i++) {
      values[i] = merge(resetValues[i], values[i], keptByFunctionReset[i]);
    }
  }

  private static byte merge(byte base, byte other, byte otherBits) {
    return (byte) ((base & ~otherBits) | (other & otherBits));
  }

  private static void store(byte[] target, int offset, int bytes, int value) {
    for (int i = 0; i < bytes; i++) {
      target[offset + i] = (byte) (value >>> (8 * i));
    }
  }
}

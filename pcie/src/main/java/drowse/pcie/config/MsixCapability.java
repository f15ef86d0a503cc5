package drowse.pcie.config;

import drowse.pcie.Interrupts;
import java.util.BitSet;

/** MSI-X with its table and pending bits in BAR 0 (PCI Express Base 5.0 §7.7.2). */
public final class MsixCapability {
  private static final int ID = 0x11;
  private static final int FUNCTION_MASK = 1 << 14;
  private static final int ENABLE = 1 << 15;
  private static final int ENTRY_BYTES = 16;
  private static final int VECTOR_CONTROL = 12;
  private static final int PENDING_BITS = 0x1000;

  private final ConfigSpace config;
  private final int control;
  private final int tableOffset;
  private final byte[] table;
  private final BitSet pending = new BitSet();

  // Entries read as masked after a reset, but VFIO clients keep the table to themselves and mask
  // there. So only a mask that was really written here holds a vector back.
  private final BitSet maskedByHost = new BitSet();

  public MsixCapability(ConfigSpace config, int vectors, int tableOffset) {
    this.config = config;
    this.tableOffset = tableOffset;
    table = new byte[vectors * ENTRY_BYTES];
    int base = config.addCapability(ID, 12);
    control = base + 2;
    config.register(control, 2, vectors - 1, ENABLE | FUNCTION_MASK);
    config.constant(base + 4, 4, tableOffset);
    config.constant(base + 8, 4, tableOffset + PENDING_BITS);
    reset();
  }

  public boolean isEnabled() {
    return (config.get(control, 2) & ENABLE) != 0;
  }

  public void raise(int vector) {
    pending.set(vector);
  }

  /** Sends every pending vector that no mask holds back. */
  public void deliver(Interrupts host) {
    if ((config.get(control, 2) & (ENABLE | FUNCTION_MASK)) != ENABLE) {
      return;
    }
    for (int vector = pending.nextSetBit(0); vector >= 0; vector = pending.nextSetBit(vector + 1)) {
      if (!maskedByHost.get(vector)) {
        pending.clear(vector);
        host.signalMsix(vector);
      }
    }
  }

  public void read(long barOffset, byte[] into) {
    byte[] pendingBytes = pending.toByteArray();
    for (int i = 0; i < into.length; i++) {
      int at = (int) (barOffset - tableOffset) + i;
      if (at < table.length) {
        into[i] = table[at];
      } else {
        int index = at - PENDING_BITS;
        into[i] = index >= 0 && index < pendingBytes.length ? pendingBytes[index] : 0;
      }
    }
  }

  public void write(long barOffset, byte[] data) {
    int start = (int) (barOffset - tableOffset);
    for (int at = start; at < Math.min(start + data.length, table.length); at++) {
      if (at % ENTRY_BYTES < VECTOR_CONTROL) {
        table[at] = data[at - start];
      } else if (at % ENTRY_BYTES == VECTOR_CONTROL) {
        table[at] = (byte) (data[at - start] & 1);
        maskedByHost.set(at / ENTRY_BYTES, table[at] != 0);
      }
    }
  }

  public void reset() {
    for (int at = 0; at < table.length; at++) {
      table[at] = (byte) (at % ENTRY_BYTES == VECTOR_CONTROL ? 1 : 0);
    }
    pending.clear();
    maskedByHost.clear();
  }
}

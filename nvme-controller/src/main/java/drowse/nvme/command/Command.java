package drowse.nvme.command;

import drowse.pcie.HostMemory;

/** A submission queue entry (NVMe 2.3 §4.1), copied out of the guest's reach. */
public record Command(
    int dword0,
    int namespace,
    long pointer1,
    long pointer2,
    int dword10,
    int dword11,
    int dword12,
    int dword13,
    int dword14,
    int dword15) {
  public static final int BYTES = 64;
  public static final int ALL_NAMESPACES = 0xffff_ffff;

  public static Command read(HostMemory memory, long address) {
    long dwords0And1 = memory.readLong(address);
    long dwords10And11 = memory.readLong(address + 40);
    long dwords12And13 = memory.readLong(address + 48);
    long dwords14And15 = memory.readLong(address + 56);
    return new Command(
        (int) dwords0And1,
        (int) (dwords0And1 >>> 32),
        memory.readLong(address + 24),
        memory.readLong(address + 32),
        (int) dwords10And11,
        (int) (dwords10And11 >>> 32),
        (int) dwords12And13,
        (int) (dwords12And13 >>> 32),
        (int) dwords14And15,
        (int) (dwords14And15 >>> 32));
  }

  public int opcode() {
    return dword0 & 0xff;
  }

  public int id() {
    return dword0 >>> 16;
  }

  public boolean isFused() {
    return Bits.field(dword0, 9, 8) != 0;
  }

  /** PSDT: 0 for PRPs, 1 or 2 for SGLs. */
  public int pointerType() {
    return Bits.field(dword0, 15, 14);
  }

  /** Whether it names one namespace rather than none or all. */
  public boolean namesNamespace() {
    return namespace != 0 && namespace != ALL_NAMESPACES;
  }

  /** SLBA of an NVM command, unsigned. */
  public long firstBlock() {
    return Bits.qword(dword10, dword11);
  }

  /** NLB of an NVM command, counted from one. */
  public int blockCount() {
    return Bits.field(dword12, 15, 0) + 1;
  }
}

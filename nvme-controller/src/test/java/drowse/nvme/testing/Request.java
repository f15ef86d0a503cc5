package drowse.nvme.testing;

/** A submission queue entry, as a test builds it. */
public final class Request {
  final int[] dwords = new int[16];

  public Request(int opcode) {
    dwords[0] = opcode;
  }

  public static Request setFeature(int id, int value) {
    return new Request(0x09).dword(10, id).dword(11, value);
  }

  public static Request getFeature(int id) {
    return new Request(0x0a).dword(10, id);
  }

  public static Request getLog(int id, int bytes) {
    return new Request(0x02).namespace(-1).dword(10, (bytes / 4 - 1) << 16 | id);
  }

  public static Request identify(int structure, int namespace) {
    return new Request(0x06).namespace(namespace).dword(10, structure);
  }

  /** An NVM command on blocks of namespace 1. */
  public static Request blocks(int opcode, long first, int count) {
    return new Request(opcode).namespace(1).qword(10, first).dword(12, count - 1);
  }

  public Request namespace(int id) {
    return dword(1, id);
  }

  public Request pointers(long first, long second) {
    return qword(6, first).qword(8, second);
  }

  public Request dword(int index, int value) {
    dwords[index] = value;
    return this;
  }

  /** Sets more bits in a dword. */
  public Request flags(int index, int bits) {
    return dword(index, dwords[index] | bits);
  }

  public Request qword(int index, long value) {
    return dword(index, (int) value).dword(index + 1, (int) (value >>> 32));
  }
}

package drowse.launcher.qemu;

import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * ACPI methods that keep the chipset's set-up across S3, whoever in the guest starts it. SeaBIOS
 * leaves the ACPI registers, interrupt routing and extended config access off when it resumes,
 * after which power-off fails and the next S3 returns without sleeping. So \_PTS saves those
 * registers and \_WAK writes them back. The encodings are in chapter 20 of the ACPI specification.
 */
final class WakeTable {
  /** A dword of config space, in the function that an ACPI node of QEMU's stands for. */
  private record Register(String node, int offset) {}

  /** A method that a platform's own table may define, as there can be only one \_WAK. */
  private static final String HOOK = "_SB_DWAK";

  private static final String HOST_BRIDGE = "_SB_PCI0";
  private static final String ISA_BRIDGE = HOST_BRIDGE + "SF8_";
  private static final List<Register> REGISTERS =
      List.of(
          new Register(ISA_BRIDGE, 0x40),
          new Register(ISA_BRIDGE, 0x44),
          new Register(ISA_BRIDGE, 0x60),
          new Register(ISA_BRIDGE, 0x68),
          new Register(ISA_BRIDGE, 0xf0),
          new Register(HOST_BRIDGE, 0x60));

  private static final String NAME = bytes(0x08);
  private static final String BYTE = bytes(0x0a);
  private static final String SCOPE = bytes(0x10);
  private static final String METHOD = bytes(0x14);
  private static final String REGION = bytes(0x5b, 0x80);
  private static final String FIELD = bytes(0x5b, 0x81);
  private static final String STORE = bytes(0x70);
  private static final String IF = bytes(0xa0);
  private static final String EXISTS = bytes(0x5b, 0x12);
  private static final String FIRST_ARGUMENT = bytes(0x68);
  private static final String PCI_CONFIG = bytes(2);
  private static final String DWORD_ACCESS = bytes(3);
  private static final String ONE_ARGUMENT = bytes(1);
  private static final String RETURN_TWO_ZEROS = bytes(0xa4, 0x12, 4, 2, 0, 0);

  private WakeTable() {}

  /** The table's body; QEMU adds the header. */
  static byte[] aml() {
    StringBuilder table = new StringBuilder();
    StringBuilder save = new StringBuilder();
    StringBuilder restore = new StringBuilder();
    for (int i = 0; i < REGISTERS.size(); i++) {
      Register register = REGISTERS.get(i);
      String region = "WKR" + i;
      String field = "WKF" + i;
      String saved = "WKS" + i;
      table.append(NAME + saved + bytes(0));
      table.append(
          SCOPE
              + sized(
                  path(register.node)
                      + (REGION
                          + region
                          + PCI_CONFIG
                          + BYTE
                          + bytes(register.offset)
                          + BYTE
                          + bytes(4))
                      + (FIELD + sized(region + DWORD_ACCESS + field + bytes(32)))));
      save.append(STORE + path(register.node + field) + saved);
      restore.append(STORE + saved + path(register.node + field));
    }
    String hook = IF + sized(EXISTS + path(HOOK) + bytes(0) + path(HOOK) + FIRST_ARGUMENT);
    table.append(METHOD + sized("_PTS" + ONE_ARGUMENT + save));
    table.append(METHOD + sized("_WAK" + ONE_ARGUMENT + restore + hook + RETURN_TWO_ZEROS));
    return table.toString().getBytes(StandardCharsets.ISO_8859_1);
  }

  /** A path from the root, of several four-letter names. */
  private static String path(String names) {
    return "\\" + bytes(0x2f, names.length() / 4) + names;
  }

  /** Puts a two-byte PkgLength, which counts itself, in front. */
  private static String sized(String body) {
    int length = body.length() + 2;
    return bytes(0x40 | (length & 0xf), length >> 4) + body;
  }

  /** Latin-1 holds one byte in each character. */
  private static String bytes(int... values) {
    return new String(values, 0, values.length);
  }
}

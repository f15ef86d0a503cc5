package drowse.launcher.platform;

import static drowse.launcher.platform.Aml.PCI_CONFIG;
import static drowse.launcher.platform.Aml.integer;
import static drowse.launcher.platform.Aml.list;
import static drowse.launcher.platform.Aml.method;
import static drowse.launcher.platform.Aml.name;
import static drowse.launcher.platform.Aml.path;
import static drowse.launcher.platform.Aml.register;
import static drowse.launcher.platform.Aml.returns;
import static drowse.launcher.platform.Aml.scope;
import static drowse.launcher.platform.Aml.store;

import java.util.List;

/**
 * ACPI methods that keep the chipset's set-up across S3, whoever in the guest starts it. SeaBIOS
 * leaves the ACPI registers, interrupt routing and extended config access off when it resumes,
 * after which power-off fails and the next S3 returns without sleeping. So \_PTS saves those
 * registers and \_WAK writes them back.
 */
final class WakeTable {
  /** A dword of config space, in the function that an ACPI node of QEMU's stands for. */
  private record Register(String node, int offset) {}

  private static final String HOST_BRIDGE = "\\_SB.PCI0";
  private static final String ISA_BRIDGE = HOST_BRIDGE + ".SF8";
  private static final List<Register> REGISTERS =
      List.of(
          new Register(ISA_BRIDGE, 0x40),
          new Register(ISA_BRIDGE, 0x44),
          new Register(ISA_BRIDGE, 0x60),
          new Register(ISA_BRIDGE, 0x68),
          new Register(ISA_BRIDGE, 0xf0),
          new Register(HOST_BRIDGE, 0x60));

  private WakeTable() {}

  /** \_WAK runs {@code onWake} last. */
  static String terms(String onWake) {
    StringBuilder table = new StringBuilder();
    StringBuilder save = new StringBuilder();
    StringBuilder restore = new StringBuilder();
    for (int i = 0; i < REGISTERS.size(); i++) {
      Register register = REGISTERS.get(i);
      String field = "WKF" + i;
      String saved = "WKS" + i;
      table.append(name(saved, integer(0)));
      table.append(scope(register.node, register(field, PCI_CONFIG, register.offset, 4)));
      save.append(store(path(register.node + "." + field), saved));
      restore.append(store(path(saved), register.node + "." + field));
    }
    return table
        + method("_PTS", 1, save.toString())
        + method("_WAK", 1, restore + onWake, returns(list(integer(0), integer(0))));
  }
}

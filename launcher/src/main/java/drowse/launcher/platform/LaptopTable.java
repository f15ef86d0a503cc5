package drowse.launcher.platform;

import static drowse.launcher.platform.Aml.PCI_CONFIG;
import static drowse.launcher.platform.Aml.SYSTEM_MEMORY;
import static drowse.launcher.platform.Aml.argument;
import static drowse.launcher.platform.Aml.buffer;
import static drowse.launcher.platform.Aml.bytes;
import static drowse.launcher.platform.Aml.device;
import static drowse.launcher.platform.Aml.dword;
import static drowse.launcher.platform.Aml.firstDword;
import static drowse.launcher.platform.Aml.ifEqual;
import static drowse.launcher.platform.Aml.integer;
import static drowse.launcher.platform.Aml.list;
import static drowse.launcher.platform.Aml.method;
import static drowse.launcher.platform.Aml.name;
import static drowse.launcher.platform.Aml.path;
import static drowse.launcher.platform.Aml.powerResource;
import static drowse.launcher.platform.Aml.register;
import static drowse.launcher.platform.Aml.returns;
import static drowse.launcher.platform.Aml.scope;
import static drowse.launcher.platform.Aml.store;
import static drowse.launcher.platform.Aml.string;
import static drowse.launcher.platform.Aml.uuid;
import static drowse.launcher.platform.Aml.word;

import drowse.pcie.bridge.Carrier;

/** Tells the guest of the {@link Carrier}'s host bridge, and gives it a laptop's firmware. */
final class LaptopTable {
  private static final String OPEN = "\\_SB.PCI0.CARR.OPEN";
  private static final int UID = 0xd0;
  private static final int MEMORY_AND_BUS_MASTER = 6;
  private static final int MSIX_ENABLE = 0x8000;
  private static final int OSC_FAILURE = 2;
  private static final int D3COLD = 4;
  private static final String STORAGE_PROPERTIES = "5025030f-842f-4ab4-a561-99a5189762d0";

  /** Microsoft's set of low-power idle calls, which Linux makes on any processor. */
  private static final String IDLE_CALLS = "11e00d56-ce64-47ce-837b-1f898f9aa461";

  private static final int IDLE_ENTRY = 5;
  private static final int IDLE_EXIT = 6;

  private LaptopTable() {}

  static String terms(Platform platform) {
    // Both run before Linux touches the port; a reset has undone the carrier's set-up each time.
    return carrier()
        + WakeTable.terms(path(OPEN))
        + scope(
            "\\_SB",
            method("_INI", 0, path(OPEN)),
            reservation(),
            hostBridge(platform),
            lowPowerIdle());
  }

  private static String carrier() {
    return scope(
        "\\_SB.PCI0",
        device(
            "CARR",
            name("_ADR", integer(Platform.CARRIER_SLOT << 16)),
            register("COMM", PCI_CONFIG, 0x04, 2),
            register("BAR0", PCI_CONFIG, 0x10, 4),
            register("BAR2", PCI_CONFIG, 0x18, 4),
            register("BAR4", PCI_CONFIG, 0x20, 4),
            register("MSIX", PCI_CONFIG, Carrier.MSIX_CONTROL, 2),
            method(
                "OPEN",
                0,
                store(integer(Carrier.ECAM), "BAR0"),
                store(integer(Carrier.WINDOW), "BAR2"),
                store(integer(Carrier.BOARD), "BAR4"),
                store(integer(MEMORY_AND_BUS_MASTER), "COMM"),
                store(integer(MSIX_ENABLE), "MSIX"))));
  }

  /** Linux refuses config space that no motherboard resource reserves. */
  private static String reservation() {
    return device(
        "DRES",
        name("_HID", string("PNP0C02")),
        name("_UID", integer(UID)),
        name(
            "_CRS",
            resources(
                fixedMemory(Carrier.ECAM, Carrier.ECAM_BYTES)
                    + fixedMemory(Carrier.BOARD, Carrier.BOARD_BYTES))));
  }

  private static String hostBridge(Platform platform) {
    String refusal = firstDword(argument(3), "STAT") + store(integer(OSC_FAILURE), "STAT");
    return device(
        "PCI1",
        name("_HID", string("PNP0A08")),
        name("_CID", string("PNP0A03")),
        name("_UID", integer(UID)),
        name("_SEG", integer(1)),
        name("_BBN", integer(0)),
        name("_CBA", integer(Carrier.ECAM)),
        name("_CRS", resources(twoBuses() + window(Carrier.WINDOW, Carrier.WINDOW_BYTES))),
        method(
            "_OSC", 4, platform.has(Platform.Flag.OSC_DENIED) ? refusal : "", returns(argument(3))),
        device(
            "RP01",
            name("_ADR", integer(0)),
            platform.has(Platform.Flag.D3COLD) ? slotPower() : "",
            device(
                "PXSX",
                name("_ADR", integer(0)),
                platform.has(Platform.Flag.STORAGE_D3) ? storageD3() : "")));
  }

  private static String slotPower() {
    return register("PWRS", SYSTEM_MEMORY, Carrier.BOARD + Carrier.RAIL, 1)
        + powerResource(
            "PXP",
            method("_STA", 0, returns(path("PWRS"))),
            method("_ON", 0, store(integer(1), "PWRS")),
            method("_OFF", 0, store(integer(0), "PWRS")))
        + name("_S0W", integer(D3COLD))
        + name("_PR0", list(path("PXP")))
        + name("_PR3", list(path("PXP")));
  }

  private static String storageD3() {
    return name(
        "_DSD", list(uuid(STORAGE_PROPERTIES), list(list(string("StorageD3Enable"), integer(1)))));
  }

  private static String lowPowerIdle() {
    String supported = buffer(bytes(1 | 1 << IDLE_ENTRY | 1 << IDLE_EXIT));
    return device(
        "LPS0",
        name("_HID", string("PNP0D80")),
        register("IDLE", SYSTEM_MEMORY, Carrier.BOARD + Carrier.IDLE, 1),
        method(
            "_DSM",
            4,
            ifEqual(
                argument(0),
                uuid(IDLE_CALLS),
                ifEqual(argument(2), integer(0), returns(supported)),
                ifEqual(argument(2), integer(IDLE_ENTRY), store(integer(1), "IDLE")),
                ifEqual(argument(2), integer(IDLE_EXIT), store(integer(0), "IDLE"))),
            returns(buffer(bytes(0)))));
  }

  /** The descriptors below are those of ACPI 6.5 §6.4, and this is their end tag. */
  private static String resources(String descriptors) {
    return buffer(descriptors + bytes(0x79, 0));
  }

  private static String fixedMemory(int base, int length) {
    return bytes(0x86) + word(9) + bytes(1) + dword(base) + dword(length);
  }

  private static String twoBuses() {
    return bytes(0x88)
        + word(13)
        + bytes(2, 0x0c, 0)
        + word(0)
        + word(0)
        + word(1)
        + word(0)
        + word(2);
  }

  private static String window(int base, int length) {
    return bytes(0x87)
        + word(23)
        + bytes(0, 0x0c, 1)
        + dword(0)
        + dword(base)
        + dword(base + length - 1)
        + dword(0)
        + dword(length);
  }
}

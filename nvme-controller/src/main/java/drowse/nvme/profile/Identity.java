package drowse.nvme.profile;

import java.nio.charset.StandardCharsets;
import java.util.UUID;

/**
 * Who the drive says it is.
 *
 * @param vendorId both the PCI vendor and Identify's VID
 * @param model ASCII, at most 40 characters; {@code serial} at most 20, {@code firmware} 8
 * @param version as in the VS register: 0x20300 is NVMe 2.3
 */
public record Identity(
    int vendorId,
    int deviceId,
    int subsystemVendorId,
    String model,
    String serial,
    String firmware,
    int ieeeOui,
    int controllerId,
    int version) {

  /** Whether the drive claims this version of NVMe or a later one. */
  public boolean follows(int major, int minor) {
    return version >= (major << 16 | minor << 8);
  }

  /** The same for the same drive at every start, and different for another. */
  public UUID uuid() {
    return UUID.nameUUIDFromBytes((model + '\n' + serial).getBytes(StandardCharsets.UTF_8));
  }

  public Identity withModel(String name) {
    if (!name.matches("[ -~]{1,40}")) {
      throw new IllegalArgumentException("a model name is 1 to 40 printable ASCII characters");
    }
    return new Identity(
        vendorId,
        deviceId,
        subsystemVendorId,
        name,
        serial,
        firmware,
        ieeeOui,
        controllerId,
        version);
  }

  public Identity withSerial(String number) {
    if (!number.matches("[!-~]([ -~]{0,18}[!-~])?")) {
      throw new IllegalArgumentException("a serial number is 1 to 20 printable ASCII characters");
    }
    return new Identity(
        vendorId,
        deviceId,
        subsystemVendorId,
        model,
        number,
        firmware,
        ieeeOui,
        controllerId,
        version);
  }

  public Identity withPciId(int vendor, int device) {
    return new Identity(
        vendor, device, subsystemVendorId, model, serial, firmware, ieeeOui, controllerId, version);
  }
}

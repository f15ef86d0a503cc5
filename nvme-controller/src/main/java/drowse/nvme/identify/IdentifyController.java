package drowse.nvme.identify;

import drowse.nvme.async.AsyncEvents;
import drowse.nvme.command.DataTransfer;
import drowse.nvme.features.Features;
import drowse.nvme.health.ErrorHistory;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.ScaledPower;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.profile.ThermalTraits;
import drowse.nvme.thermal.Thresholds;
import io.netty.buffer.ByteBuf;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** Identify Controller (NVMe 2.3 Figure 328), with the specification's field names. */
final class IdentifyController {
  private static final int IO_CONTROLLER = 1;
  private static final int NO_RPMB_BOOT_PROTECTION = 1;
  private static final int ONE_READ_ONLY_SLOT = 0x03;
  private static final int FLUSHES_ALL_NAMESPACES = 0b110;
  private static final int HAS_EFFECTS_LOG = 1 << 1;
  private static final int ONE_SELF_TEST_AT_A_TIME = 1;
  private static final int ONE_MILLISECOND = 0x0401;
  private static final int PAGE = DataTransfer.PAGE_BYTES;

  private final DriveProfile profile;
  private final ByteBuf data = DataTransfer.structure(Identify.BYTES);

  private IdentifyController(DriveProfile profile) {
    this.profile = profile;
  }

  static ByteBuf of(DriveProfile profile, List<PowerState> visible) {
    IdentifyController page = new IdentifyController(profile);
    page.describeIdentity();
    page.describeAdminCommands();
    page.describeIo();
    page.describePower(visible);
    page.describeHeat();
    return page.data;
  }

  private void describeIdentity() {
    Identity identity = profile.identity();
    set(IdentifyField.VID, identity.vendorId());
    set(IdentifyField.SSVID, identity.subsystemVendorId());
    set(IdentifyField.IEEE, identity.ieeeOui());
    set(IdentifyField.CNTLID, identity.controllerId());
    set(IdentifyField.VER, identity.follows(1, 2) ? identity.version() : 0);
    set(IdentifyField.BPCAP, identity.follows(2, 1) ? NO_RPMB_BOOT_PROTECTION : 0);
    set(IdentifyField.CNTRLTYPE, identity.follows(1, 4) ? IO_CONTROLLER : 0);
    setPadded(IdentifyField.SN, identity.serial());
    setPadded(IdentifyField.MN, identity.model());
    setPadded(IdentifyField.FR, identity.firmware());
    if (identity.follows(1, 2)) {
      String name = "nqn.2014-08.org.nvmexpress:uuid:" + identity.uuid();
      data.setCharSequence(IdentifyField.SUBNQN.offset(), name, StandardCharsets.US_ASCII);
    }
  }

  private void describeAdminCommands() {
    for (CapabilityBit bit : CapabilityBit.ALL) {
      set(bit.field(), profile.has(bit.capability()) ? Integer.lowestOneBit(bit.mask()) : 0);
    }
    set(IdentifyField.ACL, 3);
    set(IdentifyField.AERL, AsyncEvents.MAX_REQUESTS - 1);
    set(IdentifyField.FRMW, ONE_READ_ONLY_SLOT);
    set(IdentifyField.LPA, profile.has(Capability.SUPPORT_LOGS) ? HAS_EFFECTS_LOG : 0);
    set(IdentifyField.ELPE, ErrorHistory.ENTRIES - 1);
    if (profile.has(Capability.SELF_TEST)) {
      set(IdentifyField.EDSTT, profile.timing().selfTest().extendedMinutes());
      set(IdentifyField.DSTO, ONE_SELF_TEST_AT_A_TIME);
    }
  }

  private void describeIo() {
    StorageTraits storage = profile.storage();
    set(IdentifyField.RAB, 6);
    set(IdentifyField.MDTS, Integer.numberOfTrailingZeros(storage.maxTransferBytes() / PAGE));
    set(IdentifyField.SQES, 0x66);
    set(IdentifyField.CQES, 0x44);
    set(IdentifyField.NN, storage.namespaces());
    set(IdentifyField.VWC, profile.identity().follows(1, 4) ? FLUSHES_ALL_NAMESPACES : 0);
    if (storage.hostMemoryPreferredBytes() != 0) {
      set(IdentifyField.HMPRE, storage.hostMemoryPreferredBytes() / PAGE);
      set(IdentifyField.HMMIN, storage.hostMemoryMinimumBytes() / PAGE);
      set(IdentifyField.HMMAXD, Features.MAX_HOST_MEMORY_BUFFERS);
    }
  }

  private void describePower(List<PowerState> visible) {
    set(IdentifyField.RTD3R, profile.timing().startUpMicros());
    set(IdentifyField.RTD3E, profile.timing().shutdownMicros());
    set(IdentifyField.NPSS, visible.size() - 1);
    if (profile.has(Capability.POWER_LIMIT)) {
      ScaledPower unlimited = profile.states().getFirst().maxPower();
      set(IdentifyField.MUPA, unlimited.scale().code());
      set(IdentifyField.MUP, unlimited.value());
    }
    if (profile.has(Capability.POWER_MEASUREMENT)) {
      set(IdentifyField.IPMSR, ONE_MILLISECOND);
      set(IdentifyField.MSMT, 0xffff);
    }
    for (int state = 0; state < visible.size(); state++) {
      int offset = IdentifyField.PSD.offset() + state * PowerStateDescriptor.BYTES;
      PowerStateDescriptor.write(
          data.slice(offset, PowerStateDescriptor.BYTES),
          visible.get(state),
          profile.has(Capability.BANDWIDTH_REPORTING));
    }
  }

  private void describeHeat() {
    ThermalTraits thermal = profile.thermal();
    set(IdentifyField.WCTEMP, thermal.warningKelvin());
    set(IdentifyField.CCTEMP, thermal.criticalKelvin());
    set(
        IdentifyField.TMPTHHA,
        profile.has(Capability.TEMPERATURE_HYSTERESIS) ? Thresholds.MAX_HYSTERESIS : 0);
    if (profile.has(Capability.THERMAL_MANAGEMENT)) {
      set(IdentifyField.MNTMT, thermal.minManagedKelvin());
      set(IdentifyField.MXTMT, thermal.maxManagedKelvin());
    }
  }

  /** Adds to the bits that the field has already. */
  private void set(IdentifyField field, long bits) {
    for (int i = 0; i < field.bytes(); i++) {
      int at = field.offset() + i;
      data.setByte(at, data.getByte(at) | (int) (bits >>> (i * Byte.SIZE)));
    }
  }

  private void setPadded(IdentifyField field, String text) {
    DataTransfer.setPadded(data, field.offset(), field.bytes(), text);
  }
}

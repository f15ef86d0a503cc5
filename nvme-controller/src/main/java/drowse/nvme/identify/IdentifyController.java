package drowse.nvme.identify;

import drowse.nvme.async.AsyncEventKind;
import drowse.nvme.async.AsyncEvents;
import drowse.nvme.command.Bits;
import drowse.nvme.command.DataTransfer;
import drowse.nvme.features.Features;
import drowse.nvme.health.ErrorHistory;
import drowse.nvme.model.Model;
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
  private static final int VID = 0;
  private static final int SSVID = 2;
  private static final int SN = 4;
  private static final int MN = 24;
  private static final int FR = 64;
  private static final int RAB = 72;
  private static final int IEEE = 73;
  private static final int MDTS = 77;
  private static final int CNTLID = 78;
  private static final int VER = 80;
  private static final int RTD3R = 84;
  private static final int RTD3E = 88;
  private static final int OAES = 92;
  private static final int CTRATT = 96;
  private static final int BPCAP = 102;
  private static final int CNTRLTYPE = 111;
  private static final int OACS = 256;
  private static final int ACL = 258;
  private static final int AERL = 259;
  private static final int FRMW = 260;
  private static final int LPA = 261;
  private static final int ELPE = 262;
  private static final int NPSS = 263;
  private static final int APSTA = 265;
  private static final int WCTEMP = 266;
  private static final int CCTEMP = 268;
  private static final int HMPRE = 272;
  private static final int HMMIN = 276;
  private static final int HCTMA = 322;
  private static final int MNTMT = 324;
  private static final int MXTMT = 326;
  private static final int HMMAXD = 336;
  private static final int TMPTHHA = 384;
  private static final int MUPA = 385;
  private static final int MUP = 390;
  private static final int IPMSR = 392;
  private static final int MSMT = 394;
  private static final int SQES = 512;
  private static final int CQES = 513;
  private static final int NN = 516;
  private static final int ONCS = 520;
  private static final int VWC = 525;
  private static final int SGLS = 536;
  private static final int SUBNQN = 768;
  private static final int PSD = 2048;

  private static final int IO_CONTROLLER = 1;
  private static final int NO_RPMB_BOOT_PROTECTION = 1;
  private static final int ONE_READ_ONLY_SLOT = 0x03;
  private static final int FLUSHES_ALL_NAMESPACES = 0b110;
  private static final int ONE_MILLISECOND = 0x0401;
  private static final int PAGE = DataTransfer.PAGE_BYTES;

  private final DriveProfile profile;
  private final ByteBuf data = DataTransfer.structure(Identify.BYTES);

  private IdentifyController(DriveProfile profile) {
    this.profile = profile;
  }

  static ByteBuf of(Model model) {
    IdentifyController page = new IdentifyController(model.profile);
    page.describeIdentity();
    page.describeAdminCommands();
    page.describeIo();
    page.describePower(model.power.states().visible());
    page.describeHeat();
    return page.data;
  }

  private void describeIdentity() {
    Identity identity = profile.identity();
    data.setShortLE(VID, identity.vendorId())
        .setShortLE(SSVID, identity.subsystemVendorId())
        .setMediumLE(IEEE, identity.ieeeOui())
        .setShortLE(CNTLID, identity.controllerId())
        .setIntLE(VER, identity.follows(1, 2) ? identity.version() : 0)
        .setByte(BPCAP, identity.follows(2, 1) ? NO_RPMB_BOOT_PROTECTION : 0)
        .setByte(CNTRLTYPE, identity.follows(1, 4) ? IO_CONTROLLER : 0);
    DataTransfer.setPadded(data, SN, 20, identity.serial());
    DataTransfer.setPadded(data, MN, 40, identity.model());
    DataTransfer.setPadded(data, FR, 8, identity.firmware());
    if (identity.follows(1, 2)) {
      data.setCharSequence(
          SUBNQN, "nqn.2014-08.org.nvmexpress:uuid:" + identity.uuid(), StandardCharsets.US_ASCII);
    }
  }

  private void describeAdminCommands() {
    int supportLogs = profile.has(Capability.SUPPORT_LOGS) ? 1 << 5 | 1 << 1 : 0;
    data.setIntLE(OAES, AsyncEventKind.optionalEvents(profile))
        .setShortLE(OACS, bit(Capability.FORMAT, 1) | bit(Capability.SHADOW_DOORBELLS, 8))
        .setByte(ACL, 3)
        .setByte(AERL, AsyncEvents.MAX_REQUESTS - 1)
        .setByte(FRMW, ONE_READ_ONLY_SLOT)
        .setByte(LPA, bit(Capability.EFFECTS_LOG, 1) | bit(Capability.LOG_OFFSETS, 2) | supportLogs)
        .setByte(ELPE, ErrorHistory.ENTRIES - 1);
  }

  private void describeIo() {
    StorageTraits storage = profile.storage();
    data.setByte(RAB, 6)
        .setByte(MDTS, Integer.numberOfTrailingZeros(storage.maxTransferBytes() / PAGE))
        .setByte(SQES, 0x66)
        .setByte(CQES, 0x44)
        .setIntLE(NN, storage.namespaces())
        .setShortLE(
            ONCS,
            bit(Capability.COMPARE, 0)
                | bit(Capability.DEALLOCATE, 2)
                | bit(Capability.WRITE_ZEROES, 3)
                | bit(Capability.SAVE_AND_SELECT, 4)
                | bit(Capability.TIMESTAMP, 6))
        .setByte(
            VWC,
            bit(Capability.WRITE_CACHE, 0)
                | (profile.identity().follows(1, 4) ? FLUSHES_ALL_NAMESPACES : 0))
        .setIntLE(SGLS, bit(Capability.SGL, 0));
    if (storage.hostMemoryPreferredBytes() != 0) {
      data.setIntLE(HMPRE, (int) (storage.hostMemoryPreferredBytes() / PAGE))
          .setIntLE(HMMIN, (int) (storage.hostMemoryMinimumBytes() / PAGE))
          .setShortLE(HMMAXD, Features.MAX_HOST_MEMORY_BUFFERS);
    }
  }

  private void describePower(List<PowerState> visible) {
    data.setIntLE(RTD3R, (int) profile.timing().startUpMicros())
        .setIntLE(RTD3E, (int) profile.timing().shutdownMicros())
        .setIntLE(
            CTRATT,
            bit(Capability.PERMISSIVE_MODE, 1)
                | bit(Capability.POWER_LIMIT, 20)
                | bit(Capability.POWER_MEASUREMENT, 21))
        .setByte(NPSS, visible.size() - 1)
        .setByte(APSTA, bit(Capability.APST, 0));
    if (profile.has(Capability.POWER_LIMIT)) {
      ScaledPower unlimited = profile.states().getFirst().maxPower();
      data.setByte(MUPA, unlimited.scale().code()).setShortLE(MUP, unlimited.value());
    }
    if (profile.has(Capability.POWER_MEASUREMENT)) {
      data.setShortLE(IPMSR, ONE_MILLISECOND).setShortLE(MSMT, 0xffff);
    }
    for (int state = 0; state < visible.size(); state++) {
      PowerStateDescriptor.write(
          data.slice(PSD + state * PowerStateDescriptor.BYTES, PowerStateDescriptor.BYTES),
          visible.get(state),
          profile.has(Capability.BANDWIDTH_REPORTING));
    }
  }

  private void describeHeat() {
    ThermalTraits thermal = profile.thermal();
    data.setShortLE(WCTEMP, thermal.warningKelvin())
        .setShortLE(CCTEMP, thermal.criticalKelvin())
        .setByte(
            TMPTHHA,
            profile.has(Capability.TEMPERATURE_HYSTERESIS) ? Thresholds.MAX_HYSTERESIS : 0);
    if (profile.has(Capability.THERMAL_MANAGEMENT)) {
      data.setShortLE(HCTMA, 1)
          .setShortLE(MNTMT, thermal.minManagedKelvin())
          .setShortLE(MXTMT, thermal.maxManagedKelvin());
    }
  }

  private int bit(Capability capability, int position) {
    return Bits.flag(profile.has(capability), position);
  }
}

package drowse.nvme.identify;

import drowse.nvme.profile.Capability;
import java.util.List;

/** Where Identify Controller says that a drive has a capability: any bit of the mask is set. */
public record CapabilityBit(Capability capability, IdentifyField field, int mask) {
  public static final List<CapabilityBit> ALL =
      List.of(
          new CapabilityBit(Capability.APST, IdentifyField.APSTA, 1),
          new CapabilityBit(Capability.PERMISSIVE_MODE, IdentifyField.CTRATT, 1 << 1),
          new CapabilityBit(Capability.POWER_LIMIT, IdentifyField.CTRATT, 1 << 20),
          new CapabilityBit(Capability.POWER_MEASUREMENT, IdentifyField.CTRATT, 1 << 21),
          new CapabilityBit(Capability.THERMAL_MANAGEMENT, IdentifyField.HCTMA, 1),
          new CapabilityBit(Capability.NAMESPACE_NOTICES, IdentifyField.OAES, 1 << 8),
          new CapabilityBit(Capability.TEMPERATURE_HYSTERESIS, IdentifyField.OAES, 1 << 16),
          new CapabilityBit(Capability.EFFECTS_LOG, IdentifyField.LPA, 1 << 1),
          new CapabilityBit(Capability.LOG_OFFSETS, IdentifyField.LPA, 1 << 2),
          new CapabilityBit(Capability.SUPPORT_LOGS, IdentifyField.LPA, 1 << 5),
          new CapabilityBit(Capability.COMPARE, IdentifyField.ONCS, 1),
          new CapabilityBit(Capability.DEALLOCATE, IdentifyField.ONCS, 1 << 2),
          new CapabilityBit(Capability.WRITE_ZEROES, IdentifyField.ONCS, 1 << 3),
          new CapabilityBit(Capability.SAVE_AND_SELECT, IdentifyField.ONCS, 1 << 4),
          new CapabilityBit(Capability.TIMESTAMP, IdentifyField.ONCS, 1 << 6),
          new CapabilityBit(Capability.FORMAT, IdentifyField.OACS, 1 << 1),
          new CapabilityBit(Capability.SELF_TEST, IdentifyField.OACS, 1 << 4),
          new CapabilityBit(Capability.SHADOW_DOORBELLS, IdentifyField.OACS, 1 << 8),
          new CapabilityBit(Capability.WRITE_CACHE, IdentifyField.VWC, 1),
          new CapabilityBit(Capability.SGL, IdentifyField.SGLS, 3));
}

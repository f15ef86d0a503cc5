package drowse.nvme.profile;

import drowse.nvme.faults.Fault;
import java.util.List;
import java.util.Set;

/**
 * Everything that tells one drive from another.
 *
 * @param defaultState the operational power state after a reset
 * @param faults armed from the start
 */
public record DriveProfile(
    String name,
    Identity identity,
    Set<Capability> capabilities,
    PcieTraits pcie,
    Timing timing,
    ThermalTraits thermal,
    StorageTraits storage,
    List<PowerState> states,
    int defaultState,
    List<Fault> faults) {
  public static final int MAX_STATES = 32;

  public DriveProfile {
    capabilities = Set.copyOf(capabilities);
    states = List.copyOf(states);
    faults = List.copyOf(faults);
  }

  public boolean has(Capability capability) {
    return capabilities.contains(capability);
  }

  public DriveProfile withoutFaults() {
    return new DriveProfile(
        name,
        identity,
        capabilities,
        pcie,
        timing,
        thermal,
        storage,
        states,
        defaultState,
        List.of());
  }

  public DriveProfile withIdentity(Identity other) {
    return new DriveProfile(
        name, other, capabilities, pcie, timing, thermal, storage, states, defaultState, faults);
  }
}

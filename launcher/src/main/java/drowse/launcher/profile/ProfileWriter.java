package drowse.launcher.profile;

import drowse.nvme.faults.Fault;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import drowse.nvme.profile.PcieTraits;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.profile.ThermalTraits;
import drowse.nvme.profile.Timing;
import drowse.nvme.text.Names;
import java.util.Optional;
import java.util.function.Function;

/** Writes a whole profile, defaults included, as TOML that reads back to an equal one. */
public final class ProfileWriter {
  private final TomlText toml;

  private ProfileWriter(Function<String, Optional<String>> comments) {
    toml = new TomlText(comments);
  }

  public static String write(DriveProfile profile) {
    return write(profile, _ -> Optional.empty());
  }

  /** Ends each line with the comment that {@code comments} has for its dotted key. */
  public static String write(DriveProfile profile, Function<String, Optional<String>> comments) {
    ProfileWriter writer = new ProfileWriter(comments);
    writer.top(profile);
    writer.identity(profile.identity());
    for (int state = 0; state < profile.states().size(); state++) {
      writer.state(state, profile.states().get(state));
    }
    writer.capabilities(profile);
    writer.pcieAndTiming(profile.pcie(), profile.timing());
    writer.thermal(profile.thermal());
    writer.storage(profile.storage());
    return writer.toml.toString();
  }

  private void top(DriveProfile profile) {
    toml.bare("format", ProfileKeys.FORMAT_VERSION);
    toml.quoted("name", profile.name());
    if (!SpecRules.check(profile).isEmpty()) {
      toml.bare("strict", false);
    }
    toml.bare("default-state", profile.defaultState());
    toml.bare("faults", profile.faults().stream().map(Fault::text).map(TomlText::quote).toList());
  }

  private void identity(Identity identity) {
    toml.table("identity");
    toml.quoted("model", identity.model());
    toml.quoted("serial", identity.serial());
    toml.quoted("firmware", identity.firmware());
    toml.bare("vendor-id", "0x%04x".formatted(identity.vendorId()));
    toml.bare("device-id", "0x%04x".formatted(identity.deviceId()));
    toml.bare("subsystem-vendor-id", "0x%04x".formatted(identity.subsystemVendorId()));
    toml.bare("ieee-oui", "0x%06x".formatted(identity.ieeeOui()));
    toml.bare("controller-id", identity.controllerId());
    toml.quoted("version", Exact.version(identity.version()));
  }

  private void state(int number, PowerState state) {
    toml.table("ps" + number);
    toml.quoted("max-power", Exact.power(state.maxPower()));
    toml.bare("operational", state.operational());
    toml.quoted("entry-latency", Exact.micros(state.entryMicros()));
    toml.quoted("exit-latency", Exact.micros(state.exitMicros()));
    toml.bare("rrt", state.ranks().readThroughput());
    toml.bare("rrl", state.ranks().readLatency());
    toml.bare("rwt", state.ranks().writeThroughput());
    toml.bare("rwl", state.ranks().writeLatency());
    toml.quoted("idle-power", Exact.power(state.idlePower()));
    if (state.operational() || state.activePower().isReported() || state.activeWorkload() != 0) {
      toml.quoted("active-power", Exact.power(state.activePower()));
      toml.bare("active-workload", state.activeWorkload());
    }
    draws(state);
    if (state.operational()) {
      toml.quoted("read-speed", Exact.speed(state.performance().readBytesPerSecond()));
      toml.quoted("write-speed", Exact.speed(state.performance().writeBytesPerSecond()));
      toml.quoted("read-latency", Exact.nanos(state.performance().readLatencyNanos()));
      toml.quoted("write-latency", Exact.nanos(state.performance().writeLatencyNanos()));
    }
  }

  /** A draw that is just the reported power is left out, so that it follows an edit to that. */
  private void draws(PowerState state) {
    long idle = state.draw().idleMicrowatts();
    long active = state.draw().activeMicrowatts();
    if (idle == 0 || idle != state.idlePower().microwatts()) {
      toml.quoted("idle-draw", Exact.microwatts(idle));
    }
    if (state.operational() && (active == 0 || active != state.activePower().microwatts())) {
      toml.quoted("active-draw", Exact.microwatts(active));
    }
  }

  private void capabilities(DriveProfile profile) {
    toml.table("capabilities");
    for (Capability capability : Capability.values()) {
      toml.bare(Names.of(capability), profile.has(capability));
    }
  }

  private void pcieAndTiming(PcieTraits pcie, Timing timing) {
    toml.table("pcie");
    toml.bare("aspm", pcie.aspmOnAfterReset());
    toml.bare("no-soft-reset", pcie.noSoftReset());
    toml.quoted("d3hot-draw", Exact.microwatts(pcie.d3hotMicrowatts()));
    toml.table("timing");
    toml.quoted("start-up", Exact.micros(timing.startUpMicros()));
    toml.quoted("shutdown", Exact.micros(timing.shutdownMicros()));
  }

  private void thermal(ThermalTraits thermal) {
    toml.table("thermal");
    toml.quoted("ambient", Exact.temperature(thermal.ambientKelvin()));
    toml.bare("kelvin-per-watt", Exact.number(thermal.kelvinPerWatt()));
    toml.quoted("time-constant", Exact.nanos(thermal.timeConstant().toNanos()));
    toml.quoted("warning", Exact.temperature(thermal.warningKelvin()));
    toml.quoted("critical", Exact.temperature(thermal.criticalKelvin()));
    toml.quoted("managed-min", Exact.temperature(thermal.minManagedKelvin()));
    toml.quoted("managed-max", Exact.temperature(thermal.maxManagedKelvin()));
  }

  private void storage(StorageTraits storage) {
    toml.table("storage");
    toml.bare("namespaces", storage.namespaces());
    toml.bare("block-size", storage.blockSize());
    toml.quoted("max-transfer", Exact.bytes(storage.maxTransferBytes()));
    toml.quoted("host-memory-preferred", Exact.bytes(storage.hostMemoryPreferredBytes()));
    toml.quoted("host-memory-minimum", Exact.bytes(storage.hostMemoryMinimumBytes()));
  }
}

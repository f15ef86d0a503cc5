package drowse.nvme.features;

import drowse.nvme.async.AsyncEvents;
import drowse.nvme.command.Bits;
import drowse.nvme.command.DataTransfer;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.io.Namespaces;
import drowse.nvme.io.WriteCache;
import drowse.nvme.power.ApstEntry;
import drowse.nvme.power.IntervalPower;
import drowse.nvme.power.Media;
import drowse.nvme.power.PowerMeasurement;
import drowse.nvme.power.PowerModel;
import drowse.nvme.power.Timestamp;
import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.queues.Dispatcher;
import drowse.nvme.queues.Interrupter;
import drowse.nvme.queues.Queues;
import drowse.nvme.retained.RetainedState;
import drowse.nvme.retained.Retainer;
import drowse.nvme.thermal.ThermalModel;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntConsumer;

/** The features that a profile gives a drive, and what they keep through resets. */
public final class Features implements Retainer {
  /** HMMAXD. */
  public static final int MAX_HOST_MEMORY_BUFFERS = 256;

  private static final int NO_BURST_LIMIT = 7;
  private static final long COALESCING_UNIT_NANOS = 100_000;

  /** Power limit, APST, non-operational config and thermal management, in the order of a reset. */
  private static final List<Integer> POWER_IDS = List.of(0x23, 0x0c, 0x11, 0x10);

  private final DriveProfile profile;
  private final Map<Integer, Feature> byId = new LinkedHashMap<>();
  private final ApstFeature apst;
  private final HostMemoryFeature hostMemory;

  /** What the power and temperature features act on. */
  public record PowerParts(
      PowerModel power,
      ThermalModel thermal,
      PowerMeasurement measurement,
      IntervalPower intervals,
      Timestamp timestamp,
      AsyncEvents asyncEvents) {}

  /** What the I/O features act on. */
  public record IoParts(
      Namespaces namespaces,
      Queues queues,
      Interrupter interrupter,
      Dispatcher dispatcher,
      WriteCache cache,
      Media media,
      HostMemoryBuffer hostMemory) {}

  public Features(
      DriveProfile profile,
      PowerParts parts,
      IoParts io,
      DataTransfer transfer,
      EventStream events) {
    this.profile = profile;
    apst = new ApstFeature(parts.power, events, transfer);
    hostMemory =
        new HostMemoryFeature(
            profile.storage().hostMemoryMinimumBytes(), io.media, io.hostMemory, transfer);
    // A reset goes in this order, and the limit decides which states the others can use.
    addIf(Capability.POWER_LIMIT, new PowerLimitFeature(parts.power));
    addIf(Capability.APST, apst);
    addIf(
        Capability.PERMISSIVE_MODE,
        new DwordFeature(
            0x11,
            "non-operational-config",
            Feature.Retention.SAVED_VALUE,
            1,
            0,
            on -> parts.power.setPermissive(on != 0)));
    add(new PowerManagementFeature(parts.power, profile.defaultState()));
    add(new AsyncEventFeature(profile, parts.asyncEvents, parts.thermal));
    add(new TemperatureThresholdFeature(profile, parts.thermal));
    addIf(
        Capability.THERMAL_MANAGEMENT,
        new ThermalManagementFeature(profile.thermal(), parts.thermal));
    addIf(Capability.TIMESTAMP, new TimestampFeature(parts.timestamp, transfer));
    addIf(
        Capability.POWER_MEASUREMENT,
        new PowerThresholdFeature(parts.intervals, parts.asyncEvents));
    addIf(Capability.POWER_MEASUREMENT, new PowerMeasurementFeature(parts.measurement));
    if (profile.storage().hostMemoryPreferredBytes() != 0) {
      add(hostMemory);
    }
    addIoFeatures(io);
  }

  /** A feature's entry in log 12h, which is zero if the drive lacks it. */
  public int effects(int id) {
    return find(id).map(feature -> 1 << feature.scope().bit | 1).orElse(0);
  }

  public boolean isApstEnabled() {
    return apst.isEnabled();
  }

  /** One entry for each state that the host sees, with the host's numbers. */
  public List<ApstEntry> apstTable() {
    return apst.hostView(apst.current);
  }

  public long hostMemoryBytes() {
    return hostMemory.bytes();
  }

  /** The current values of the features that bear on power while the drive only serves I/O. */
  public Map<Integer, List<Integer>> powerValues() {
    Map<Integer, List<Integer>> values = new LinkedHashMap<>();
    POWER_IDS.forEach(
        id ->
            find(id)
                .ifPresent(
                    feature -> values.put(id, Arrays.stream(feature.current).boxed().toList())));
    return values;
  }

  /** Takes the {@link #powerValues} of a drive with the same profile. */
  public void adopt(Map<Integer, List<Integer>> values) {
    values.forEach(
        (id, value) -> {
          Feature feature = find(id).orElseThrow();
          feature.current = value.stream().mapToInt(Integer::intValue).toArray();
          feature.apply();
        });
  }

  public void reset(DriveEvent.ResetKind kind) {
    byId.values().forEach(feature -> feature.reset(kind));
  }

  @Override
  public void save(RetainedState state) {
    for (Feature feature : byId.values()) {
      if (feature.saved != null) {
        state.put(
            key(feature),
            Arrays.stream(feature.saved).mapToLong(Integer::toUnsignedLong).toArray());
      }
    }
  }

  @Override
  public void restore(RetainedState state) {
    for (Feature feature : byId.values()) {
      if (feature.retention != Feature.Retention.NOTHING && state.has(key(feature))) {
        int[] value =
            Arrays.stream(state.list(key(feature), 0xffff_ffffL))
                .mapToInt(dword -> (int) dword)
                .toArray();
        if (value.length != feature.defaults.length || !feature.canHold(value)) {
          throw RetainedState.invalid(key(feature));
        }
        feature.saved = value;
      }
    }
  }

  Optional<Feature> find(int id) {
    return Optional.ofNullable(byId.get(id));
  }

  private void addIoFeatures(IoParts parts) {
    add(
        unsaved(
            0x01,
            "arbitration",
            0xffff_ff07,
            NO_BURST_LIMIT,
            value -> parts.dispatcher.setBurst(1 << (value & 7))));
    add(new ErrorRecoveryFeature(parts.namespaces));
    addIf(
        Capability.WRITE_CACHE,
        unsaved(0x06, "write-cache", 1, 1, on -> parts.cache.setEnabled(on != 0)));
    add(new QueueCountFeature(parts.queues));
    addIf(
        Capability.INTERRUPT_COALESCING,
        unsaved(
            0x08,
            "interrupt-coalescing",
            0xffff,
            0,
            value ->
                parts.interrupter.coalesce(
                    Bits.field(value, 7, 0) + 1,
                    Bits.field(value, 15, 8) * COALESCING_UNIT_NANOS)));
    addIf(Capability.INTERRUPT_COALESCING, new InterruptVectorFeature(parts.interrupter));
    // AWUN and AWUPF are both one block, so either setting asks for the same.
    add(unsaved(0x0a, "write-atomicity", 1, 0, _ -> {}));
  }

  private static Feature unsaved(int id, String name, int mask, int initial, IntConsumer effect) {
    return new DwordFeature(id, name, Feature.Retention.NOTHING, mask, initial, effect);
  }

  private void addIf(Capability capability, Feature feature) {
    if (profile.has(capability)) {
      add(feature);
    }
  }

  private void add(Feature feature) {
    byId.put(feature.id, feature);
  }

  private static String key(Feature feature) {
    return "feature." + feature.name;
  }
}

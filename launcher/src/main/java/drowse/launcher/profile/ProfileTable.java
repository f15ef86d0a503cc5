package drowse.launcher.profile;

import drowse.nvme.faults.Fault;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.Identity;
import drowse.nvme.profile.LinkTraits;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.profile.ThermalTraits;
import drowse.nvme.text.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.WordUtils;

/** A profile laid out for people: what the drive advertises, then what the model does. */
public final class ProfileTable {
  private ProfileTable() {}

  public static String render(DriveProfile profile) {
    return String.join(
        "\n",
        heading(profile),
        "Advertised power states\n" + descriptors(profile),
        "Modelled draw and speed\n" + modelled(profile),
        traits(profile));
  }

  private static String heading(DriveProfile profile) {
    Identity identity = profile.identity();
    return "%s: %s, firmware %s, NVMe %s, PCI ID %04x:%04x\n"
        .formatted(
            profile.name(),
            identity.model(),
            identity.firmware(),
            Exact.version(identity.version()),
            identity.vendorId(),
            identity.deviceId());
  }

  private static String descriptors(DriveProfile profile) {
    return table(
        profile,
        "Operational|Max power|Entry|Exit|RRT|RRL|RWT|RWL|Idle power|Active power|Workload",
        state ->
            Stream.of(
                state.operational() ? "yes" : "no",
                Exact.power(state.maxPower()),
                state.entryMicros() + " us",
                state.exitMicros() + " us",
                state.ranks().readThroughput(),
                state.ranks().readLatency(),
                state.ranks().writeThroughput(),
                state.ranks().writeLatency(),
                state.idlePower().isReported() ? Exact.power(state.idlePower()) : "-",
                state.activePower().isReported() ? Exact.power(state.activePower()) : "-",
                state.activeWorkload() == 0 ? "-" : state.activeWorkload()));
  }

  private static String modelled(DriveProfile profile) {
    return table(
        profile,
        "Idle|Active|Read|Write|Read latency|Write latency",
        state ->
            Stream.concat(
                Stream.of(Exact.microwatts(state.draw().idleMicrowatts())),
                Stream.of(
                        Exact.microwatts(state.draw().activeMicrowatts()),
                        Exact.speed(state.performance().readBytesPerSecond()),
                        Exact.speed(state.performance().writeBytesPerSecond()),
                        Exact.nanos(state.performance().readLatencyNanos()),
                        Exact.nanos(state.performance().writeLatencyNanos()))
                    .map(cell -> state.operational() ? cell : "-")));
  }

  private static String table(
      DriveProfile profile, String header, Function<PowerState, Stream<?>> cells) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of(("State|" + header).split("\\|")));
    for (PowerState state : profile.states()) {
      Stream<String> number = Stream.of("PS" + (rows.size() - 1));
      rows.add(Stream.concat(number, cells.apply(state).map(String::valueOf)).toList());
    }
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      for (int column = 0; column < row.size(); column++) {
        text.append(" ".repeat(2 + width(rows, column) - row.get(column).length()));
        text.append(row.get(column));
      }
      text.append('\n');
    }
    return text.toString();
  }

  private static int width(List<List<String>> rows, int column) {
    return rows.stream().mapToInt(row -> row.get(column).length()).max().orElseThrow();
  }

  private static String traits(DriveProfile profile) {
    ThermalTraits thermal = profile.thermal();
    StorageTraits storage = profile.storage();
    LinkTraits link = profile.pcie().link();
    return """
        Start         in PS%d; start-up %s, shutdown %s
        PCIe          ASPM %s, No_Soft_Reset %s, D3hot %s
        Laptop link   at least %s in L0, %s in L1 and %s in L1.1; sleeps after %s
        Heat          ambient %s, %s K/W, time constant %s
        Thresholds    warning %s, critical %s, managed from %s to %s
        Storage       %d namespace(s), %d-byte blocks, transfers to %s, host memory buffer %s
        Capabilities  %s
        Faults        %s
        """
        .formatted(
            profile.defaultState(),
            Exact.micros(profile.timing().startUpMicros()),
            Exact.micros(profile.timing().shutdownMicros()),
            profile.pcie().aspmOnAfterReset() ? "on" : "off",
            profile.pcie().noSoftReset() ? "on" : "off",
            Exact.microwatts(profile.pcie().d3hotMicrowatts()),
            Exact.microwatts(link.l0Microwatts()),
            Exact.microwatts(link.l1Microwatts()),
            Exact.microwatts(link.l11Microwatts()),
            Exact.micros(link.idleMicros()),
            Exact.temperature(thermal.ambientKelvin()),
            Exact.number(thermal.kelvinPerWatt()),
            Exact.nanos(thermal.timeConstant().toNanos()),
            Exact.temperature(thermal.warningKelvin()),
            Exact.temperature(thermal.criticalKelvin()),
            Exact.temperature(thermal.minManagedKelvin()),
            Exact.temperature(thermal.maxManagedKelvin()),
            storage.namespaces(),
            storage.blockSize(),
            Exact.bytes(storage.maxTransferBytes()),
            Exact.bytes(storage.hostMemoryPreferredBytes()),
            wrapped(profile.capabilities().stream().sorted().map(Names::of)),
            wrapped(profile.faults().stream().map(Fault::text)));
  }

  private static String wrapped(Stream<String> words) {
    String line = words.collect(Collectors.joining(" "));
    return line.isEmpty() ? "none" : WordUtils.wrap(line, 84, "\n" + " ".repeat(14), false);
  }
}

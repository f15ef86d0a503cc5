package drowse.nvme;

import drowse.nvme.controller.Controller;
import drowse.nvme.features.Features;
import drowse.nvme.health.Lifetime;
import drowse.nvme.model.Model;
import drowse.nvme.power.ApstEntry;
import drowse.nvme.power.EnergyLedger;
import drowse.nvme.power.PowerMeasurement;
import drowse.nvme.power.PowerModel;
import drowse.nvme.profile.Capability;
import drowse.pcie.LinkState;
import drowse.pcie.endpoint.Endpoint;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Gathers a {@link DriveStatus}. */
final class Snapshot {
  private Snapshot() {}

  static DriveStatus of(Model model, Endpoint endpoint, Controller controller, LinkState link) {
    PowerModel power = model.power;
    Lifetime lifetime = model.lifetime;
    return new DriveStatus(
        model.timeline.now(),
        model.ledger.microjoules(),
        power.isPowered(),
        endpoint.deviceState(),
        endpoint.isAspmEnabled(),
        link,
        controller.state(),
        controller.ioQueues(),
        power.state(),
        power.states().hidden(),
        power.settledAt() <= model.timeline.now(),
        model.ledger.microwatts(),
        power.states().limitMicrowatts(),
        model.thermal.sensedKelvin(),
        model.thermal.ambientKelvin(),
        model.thermal.isWarning(),
        model.thermal.throttle().level(),
        controller.features().hostMemoryBytes(),
        controller.flushes(),
        controller.dirtyBytes(),
        apst(controller.features()),
        accounts(model.ledger.accounts()),
        accounts(model.ledger.linkAccounts()),
        new DriveStatus.Guesses(
            assumed(model.ledger.guesses().stream()),
            assumed(
                Stream.concat(
                    model.ledger.accounts().stream(), model.ledger.linkAccounts().stream()))),
        power.wakes(),
        model.media.addedLatency(),
        model.profile.has(Capability.POWER_MEASUREMENT) ? measurement(model.measurement) : null,
        new DriveStatus.Counters(
            lifetime.powerCycles(),
            lifetime.unsafeShutdowns(),
            lifetime.reads(),
            lifetime.writes(),
            lifetime.bytesRead(),
            lifetime.bytesWritten()),
        model.faults.standings().stream()
            .map(
                fault ->
                    new DriveStatus.FaultStatus(
                        fault.fault().text(), fault.firings(), fault.active()))
            .toList(),
        model.events.rulesBroken());
  }

  private static List<DriveStatus.Account> accounts(List<EnergyLedger.Account> all) {
    return all.stream()
        .map(
            account ->
                new DriveStatus.Account(
                    account.name(), account.nanos(), account.entries(), account.microjoules()))
        .toList();
  }

  private static Map<String, Long> assumed(Stream<EnergyLedger.Account> accounts) {
    Map<String, Long> byName = new TreeMap<>();
    accounts
        .filter(account -> account.assumedMicrojoules() > 0)
        .forEach(account -> byName.put(account.name(), account.assumedMicrojoules()));
    return byName;
  }

  private static DriveStatus.Apst apst(Features features) {
    List<ApstEntry> table = features.apstTable();
    return new DriveStatus.Apst(
        features.isApstEnabled(),
        IntStream.range(0, table.size())
            .filter(from -> table.get(from).idleMillis() != 0)
            .mapToObj(
                from ->
                    new DriveStatus.ApstEntry(
                        from, table.get(from).target(), table.get(from).idleMillis()))
            .toList());
  }

  private static DriveStatus.Measurement measurement(PowerMeasurement log) {
    return new DriveStatus.Measurement(
        log.isRunning(),
        log.generation(),
        log.count(),
        log.minutesLeft(),
        log.isNonContiguous(),
        log.average().microwatts(),
        log.maximum().microwatts(),
        Arrays.stream(log.histogram()).boxed().toList(),
        log.overflow());
  }
}

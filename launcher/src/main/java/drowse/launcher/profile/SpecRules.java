package drowse.launcher.profile;

import static drowse.launcher.profile.ProfileKeys.ofState;

import drowse.nvme.profile.Capability;
import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.ScaledPower;
import drowse.nvme.profile.StorageTraits;
import drowse.nvme.profile.ThermalTraits;
import java.util.ArrayList;
import java.util.List;

/** The rules of NVMe 2.3 that real drives sometimes break, and that the model can do without. */
public final class SpecRules {
  /** One broken rule, with the keys that take part in it. */
  public record Breach(String message, List<String> keys) {}

  private static final int FIRST_VERSION_WITH_THRESHOLDS = 0x10200;

  private final DriveProfile profile;
  private final List<Breach> breaches = new ArrayList<>();

  private SpecRules(DriveProfile profile) {
    this.profile = profile;
  }

  public static List<Breach> check(DriveProfile profile) {
    SpecRules rules = new SpecRules(profile);
    for (int state = 0; state < profile.states().size(); state++) {
      rules.checkActivePower(state);
      rules.checkPowers(state);
      rules.checkRanks(state);
    }
    rules.checkTemperatures();
    rules.checkHostMemory();
    rules.breaches.addAll(TimingRules.check(profile));
    return List.copyOf(rules.breaches);
  }

  /** Section 8.1.18. */
  private void checkPowers(int number) {
    PowerState state = profile.states().get(number);
    String max = ofState(number, "max-power");
    String idle = ofState(number, "idle-power");
    String active = ofState(number, "active-power");
    if (state.maxPower().value() == 0) {
      add(max + " is zero, so the state draws nothing", max);
    } else {
      atMost(idle, state.idlePower(), max, state.maxPower());
      atMost(active, state.activePower(), max, state.maxPower());
    }
    if (state.activePower().value() != 0) {
      atMost(idle, state.idlePower(), active, state.activePower());
    }
    if (number > 0) {
      ScaledPower previous = profile.states().get(number - 1).maxPower();
      atMost(max, state.maxPower(), ofState(number - 1, "max-power"), previous);
    }
  }

  private void atMost(String key, ScaledPower power, String limitKey, ScaledPower limit) {
    if (power.microwatts() > limit.microwatts()) {
      add(
          "%s (%s) should not exceed %s (%s)"
              .formatted(key, Exact.power(power), limitKey, Exact.power(limit)),
          key,
          limitKey);
    }
  }

  /** Section 8.1.18 and Figure 329. */
  private void checkActivePower(int number) {
    PowerState state = profile.states().get(number);
    String power = ofState(number, "active-power");
    String workload = ofState(number, "active-workload");
    if (!state.operational() && (state.activePower().isReported() || state.activeWorkload() != 0)) {
      add(
          "ps" + number + " is non-operational, so it should report no active power or workload",
          power,
          workload);
    } else if (state.activePower().value() != 0 && state.activeWorkload() == 0) {
      add(power + " should name the workload that it was measured under", workload, power);
    }
  }

  /** Figure 329. */
  private void checkRanks(int number) {
    PowerState.Ranks ranks = profile.states().get(number).ranks();
    checkRank(number, "rrt", ranks.readThroughput());
    checkRank(number, "rrl", ranks.readLatency());
    checkRank(number, "rwt", ranks.writeThroughput());
    checkRank(number, "rwl", ranks.writeLatency());
  }

  private void checkRank(int number, String name, int rank) {
    int count = profile.states().size();
    if (rank >= count) {
      String key = ofState(number, name);
      add("%s (%d) should be less than the number of states (%d)".formatted(key, rank, count), key);
    }
  }

  /** Figure 328: WCTEMP, CCTEMP, MNTMT and MXTMT. */
  private void checkTemperatures() {
    ThermalTraits thermal = profile.thermal();
    if (thermal.warningKelvin() == 0 || thermal.criticalKelvin() == 0) {
      if (profile.identity().version() >= FIRST_VERSION_WITH_THRESHOLDS) {
        String key = thermal.warningKelvin() == 0 ? "thermal.warning" : "thermal.critical";
        add(key + " should be reported from NVMe 1.2 on", key);
      }
    } else if (thermal.warningKelvin() > thermal.criticalKelvin()) {
      add(
          "thermal.warning should not exceed thermal.critical",
          "thermal.warning",
          "thermal.critical");
    }
    if (profile.has(Capability.THERMAL_MANAGEMENT)
        && (thermal.minManagedKelvin() == 0
            || thermal.minManagedKelvin() > thermal.maxManagedKelvin())) {
      add(
          "thermal management needs a range from thermal.managed-min up to thermal.managed-max",
          "thermal.managed-min",
          "thermal.managed-max");
    }
  }

  /** Figure 328: HMPRE and HMMIN. */
  private void checkHostMemory() {
    StorageTraits storage = profile.storage();
    if (storage.hostMemoryMinimumBytes() > storage.hostMemoryPreferredBytes()) {
      add(
          "storage.host-memory-minimum should not exceed storage.host-memory-preferred",
          "storage.host-memory-minimum",
          "storage.host-memory-preferred");
    }
  }

  private void add(String message, String... keys) {
    breaches.add(new Breach(message, List.of(keys)));
  }
}

package drowse.nvme.profile;

import java.time.Duration;

/**
 * How the drive heats, and the temperatures it advertises in whole kelvin (zero: not reported).
 *
 * @param kelvinPerWatt the steady rise above ambient
 * @param warningKelvin WCTEMP
 * @param criticalKelvin CCTEMP
 * @param minManagedKelvin MNTMT
 * @param maxManagedKelvin MXTMT
 * @param sensors how many it has beside the composite one, up to 8
 */
public record ThermalTraits(
    double ambientKelvin,
    double kelvinPerWatt,
    Duration timeConstant,
    int warningKelvin,
    int criticalKelvin,
    int minManagedKelvin,
    int maxManagedKelvin,
    int sensors) {}

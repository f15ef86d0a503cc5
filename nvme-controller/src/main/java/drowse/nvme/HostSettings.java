package drowse.nvme;

import java.util.List;
import java.util.Map;

/**
 * What a host has set on a drive that bears on its power.
 *
 * @param features values by feature identifier, in a form that only a drive of the same profile
 *     reads
 * @param workingState the operational state that I/O wakes it to
 */
public record HostSettings(
    Map<Integer, List<Integer>> features, int workingState, boolean lacksHostMemory) {}

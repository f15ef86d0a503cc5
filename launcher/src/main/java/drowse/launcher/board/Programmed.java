package drowse.launcher.board;

import drowse.nvme.HostSettings;
import drowse.pcie.bridge.Carrier;
import org.jspecify.annotations.Nullable;

/**
 * What a kernel has set that bears on power.
 *
 * @param link null on a platform without a link of ours
 */
public record Programmed(HostSettings drive, Carrier.@Nullable LinkSettings link) {}

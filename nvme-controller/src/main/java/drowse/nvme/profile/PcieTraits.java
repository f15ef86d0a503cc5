package drowse.nvme.profile;

/**
 * How the drive behaves as a PCIe function.
 *
 * @param aspmOnAfterReset whether Link Control comes up with ASPM enabled, as firmware leaves it
 * @param noSoftReset whether the controller keeps its state from D3hot to D0
 */
public record PcieTraits(
    boolean aspmOnAfterReset, boolean noSoftReset, long d3hotMicrowatts, LinkTraits link) {}

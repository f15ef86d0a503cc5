package drowse.nvme.profile;

import drowse.pcie.LinkState;

/**
 * What a link with L1 means to the drive. Each draw is the least that it takes in that link state;
 * in L1.2 the power state's own figure holds.
 *
 * @param clockMicrowatts added in L1 while Clock PM is off
 * @param idleMicros without traffic, before it asks for L1
 * @param toleranceMicros what it reports by LTR in an operational state
 */
public record LinkTraits(
    long l0Microwatts,
    long l1Microwatts,
    long l11Microwatts,
    long clockMicrowatts,
    long idleMicros,
    long toleranceMicros) {
  public long leastMicrowatts(LinkState state, boolean clockRuns) {
    return switch (state) {
      case L0, DOWN -> l0Microwatts;
      case L1 -> l1Microwatts + (clockRuns ? clockMicrowatts : 0);
      case L1_1 -> l11Microwatts;
      case L1_2 -> 0;
    };
  }
}

package drowse.nvme.profile;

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
    long toleranceMicros) {}

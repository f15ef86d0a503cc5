package drowse.launcher.events;

import drowse.nvme.events.HostRule;

/**
 * One time that the host broke a rule.
 *
 * @param drive its number on the board
 * @param nanos on the drive's clock, as in the trace
 */
public record RuleBreak(HostRule rule, int drive, long nanos, String detail) {}

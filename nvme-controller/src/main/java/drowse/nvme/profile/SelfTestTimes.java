package drowse.nvme.profile;

/**
 * How long each Device Self-test runs.
 *
 * @param extendedMinutes EDSTT
 */
public record SelfTestTimes(long shortMicros, int extendedMinutes) {
  public static final SelfTestTimes USUAL = new SelfTestTimes(60_000_000, 10);
}

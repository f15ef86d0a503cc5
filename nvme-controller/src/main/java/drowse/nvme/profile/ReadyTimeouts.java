package drowse.nvme.profile;

import java.util.List;

/**
 * How long a host is told to wait for CSTS.RDY (NVMe 2.3 §3.5.3), in steps of 500 ms.
 *
 * @param basic CAP.TO, or {@link #AUTO}
 * @param withMedia CRTO.CRWMT, {@link #AUTO}, or {@link #NONE} to leave CAP.CRMS clear
 */
public record ReadyTimeouts(int basic, int withMedia) {
  public static final int AUTO = -1;
  public static final int NONE = -2;
  public static final ReadyTimeouts USUAL = new ReadyTimeouts(AUTO, AUTO);

  public static final long STEP_MICROS = 500_000;
  public static final int MAX_BASIC = 0xff;
  public static final int MAX_WITH_MEDIA = 0xffff;

  private static final int LEAST_AUTO = 10;

  /** What the drive advertises. An {@link #AUTO} follows the other value, or else the drive. */
  public static ReadyTimeouts of(DriveProfile profile) {
    ReadyTimeouts given = profile.timing().ready();
    int fitting = Math.clamp(neededMicros(profile) / STEP_MICROS + 1, LEAST_AUTO, MAX_WITH_MEDIA);
    int basic =
        given.basic != AUTO
            ? given.basic
            : Math.min(given.withMedia >= 0 ? given.withMedia : fitting, MAX_BASIC);

    if (given.withMedia != AUTO) {
      return new ReadyTimeouts(basic, given.withMedia);
    }
    // A full CAP.TO stands for any longer time, which only CRTO can give.
    int withMedia = basic == MAX_BASIC ? Math.max(basic, fitting) : basic;
    return new ReadyTimeouts(basic, profile.identity().follows(2, 0) ? withMedia : NONE);
  }

  /** The longest that becoming ready can take: start-up, and the slowest wake. */
  public static long neededMicros(DriveProfile profile) {
    List<PowerState> states = profile.states();
    long exit = states.stream().mapToLong(PowerState::exitMicros).max().orElseThrow();
    long entry = states.stream().mapToLong(PowerState::entryMicros).max().orElseThrow();

    return profile.timing().startUpMicros() + exit + entry;
  }
}

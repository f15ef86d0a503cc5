package drowse.launcher.profile;

import drowse.nvme.profile.DriveProfile;
import drowse.nvme.profile.ReadyTimeouts;
import java.util.ArrayList;
import java.util.List;

/** The {@link SpecRules} for the ready time-outs (NVMe 2.3 §3.5.3). "auto" breaks none. */
final class TimingRules {
  private static final String BASIC = ProfileKeys.READY_TIMEOUT.path();
  private static final String WITH_MEDIA = ProfileKeys.MEDIA_READY_TIMEOUT.path();

  private TimingRules() {}

  static List<SpecRules.Breach> check(DriveProfile profile) {
    ReadyTimeouts given = profile.timing().ready();
    ReadyTimeouts shown = ReadyTimeouts.of(profile);
    boolean hasMedia = shown.withMedia() != ReadyTimeouts.NONE;
    long needed = ReadyTimeouts.neededMicros(profile);
    int longest = Math.max(shown.basic(), shown.withMedia());
    List<SpecRules.Breach> breaches = new ArrayList<>();

    if (hasMedia != profile.identity().follows(2, 0)) {
      String should = hasMedia ? "should be \"none\" before" : "should be reported from";
      breaches.add(
          new SpecRules.Breach(
              "%s %s NVMe 2.0".formatted(WITH_MEDIA, should), List.of(WITH_MEDIA)));
    }
    if (hasMedia && shown.basic() != Math.min(shown.withMedia(), ReadyTimeouts.MAX_BASIC)) {
      breaches.add(
          new SpecRules.Breach(
              "%s should equal %s, or be 127.5 s if that is longer".formatted(BASIC, WITH_MEDIA),
              List.of(BASIC, WITH_MEDIA)));
    }
    if ((given.basic() >= 0 || given.withMedia() >= 0)
        && longest * ReadyTimeouts.STEP_MICROS < needed) {
      String key = given.withMedia() == longest ? WITH_MEDIA : BASIC;
      breaches.add(
          new SpecRules.Breach(
              "%s (%s) should cover start-up and the slowest wake (%s)"
                  .formatted(key, Exact.timeout(longest), Exact.micros(needed)),
              List.of(key, ProfileKeys.START_UP.path())));
    }
    return breaches;
  }
}

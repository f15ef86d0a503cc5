package drowse.launcher.replay;

import drowse.launcher.trace.TraceLine;
import drowse.nvme.profile.DriveProfile;
import java.util.List;

/** The drive that a trace is of. */
public record TraceHeader(
    String model,
    String profile,
    String pciId,
    String started,
    int defaultState,
    List<State> states) {

  public record State(boolean operational, long maxMicrowatts, long idleMicrowatts) {}

  public static TraceHeader of(TraceLine line) {
    List<State> states =
        line.objects("states").stream()
            .map(s -> new State(s.flag("operational"), s.count("max_uw"), s.count("idle_uw")))
            .toList();
    if (states.isEmpty() || states.size() > DriveProfile.MAX_STATES) {
      throw line.error("a drive has 1 to " + DriveProfile.MAX_STATES + " power states");
    }
    return new TraceHeader(
        line.text("model"),
        line.text("profile"),
        line.text("pci_id"),
        line.text("started"),
        line.index("default_state", states.size()),
        states);
  }
}

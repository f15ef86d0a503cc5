package drowse.nvme.power;

import drowse.nvme.profile.LinkTraits;
import drowse.nvme.profile.PcieTraits;
import drowse.nvme.profile.PowerState;
import drowse.nvme.profile.UsualDraws;
import drowse.pcie.LinkState;

/**
 * A draw of the profile, under its key there. It is assumed while the drive does not report it and
 * it has the usual value, so a user who corrects it need say no more.
 */
public record Figure(String key, long microwatts, boolean assumed) {
  static final Figure NONE = new Figure("", 0, false);

  static Figure idle(int number, PowerState state) {
    long draw = state.draw().idleMicrowatts();
    boolean assumed = state.idlePower().microwatts() == 0 && draw == usual(state).idleMicrowatts();
    return new Figure("ps" + number + ".idle-draw", draw, assumed);
  }

  static Figure active(int number, PowerState state) {
    long draw = state.draw().activeMicrowatts();
    boolean assumed =
        state.activePower().microwatts() == 0 && draw == usual(state).activeMicrowatts();
    return new Figure("ps" + number + ".active-draw", draw, assumed);
  }

  static Figure d3hot(PcieTraits pcie) {
    return of("pcie.d3hot-draw", pcie.d3hotMicrowatts(), UsualDraws.D3HOT);
  }

  /** The least that the drive draws with its link in this state. */
  public static Figure link(LinkTraits link, LinkState state, boolean clockRuns) {
    return switch (state) {
      case L0, DOWN -> of("link.l0-draw", link.l0Microwatts(), UsualDraws.L0);
      case L1 ->
          new Figure(
              "link.l1-draw",
              link.l1Microwatts() + (clockRuns ? link.clockMicrowatts() : 0),
              link.l1Microwatts() == UsualDraws.L1
                  || (clockRuns && link.clockMicrowatts() == UsualDraws.CLOCK));
      case L1_1 -> of("link.l1-1-draw", link.l11Microwatts(), UsualDraws.L1_1);
      case L1_2 -> NONE;
    };
  }

  Figure atLeast(Figure floor) {
    return floor.microwatts > microwatts ? floor : this;
  }

  Figure atMost(Figure ceiling) {
    return ceiling.microwatts < microwatts ? ceiling : this;
  }

  /** With the part above {@code idle} divided. */
  Figure throttled(Figure idle, int divisor) {
    return divisor == 1
        ? this
        : new Figure(key, idle.microwatts + (microwatts - idle.microwatts) / divisor, assumed);
  }

  private static Figure of(String key, long microwatts, long usual) {
    return new Figure(key, microwatts, microwatts == usual);
  }

  private static PowerState.Draw usual(PowerState state) {
    return UsualDraws.ofState(
        state.maxPower(), state.operational(), state.idlePower(), state.activePower());
  }
}

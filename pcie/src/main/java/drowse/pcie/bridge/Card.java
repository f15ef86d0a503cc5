package drowse.pcie.bridge;

import drowse.pcie.LinkState;
import drowse.pcie.PcieFunction;
import drowse.pcie.endpoint.Endpoint;

/** A device in a slot: all that the slot and its link need of it. */
public interface Card {
  /** Why a slot takes the power away or gives it back. */
  enum Cause {
    /** The host asked, through the firmware's power resource. */
    D3COLD,
    /** The firmware did it unasked. */
    FIRMWARE,
    /** Someone pulled the card, or pushed it in. */
    HAND
  }

  /** Takes the accesses that the link passes on. Its reset is the machine's. */
  PcieFunction function();

  Endpoint endpoint();

  void plugInto(Uplink uplink);

  void setPower(boolean on, Cause why);

  /** The link went down while the card had power. */
  void hotReset();

  /** Whether its end of the link works: it has power, for one. */
  boolean canLink();

  /** How much longer than usual it takes to train. */
  long extraTrainingNanos();

  /** Whether training, though its time is over, may not end yet. */
  boolean holdsTraining();

  /** For how long it leaves the link unused before it asks for L1. */
  long idleNanos();

  /** The latency that it would report by LTR now, before the host's maxima apply. */
  long toleranceNanos();

  /**
   * The link is in a new state.
   *
   * @param clockRuns whether the reference clock is kept running in L1
   * @param latencyNanos until the link can be used
   */
  void linkChanged(LinkState state, boolean clockRuns, long latencyNanos);

  void ruleBroken(LinkRule rule, String detail);
}

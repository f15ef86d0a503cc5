package drowse.launcher.replay;

import drowse.nvme.power.EnergyLedger;
import drowse.pcie.DeviceState;
import drowse.pcie.LinkState;
import java.util.List;
import java.util.stream.Stream;

/** A row of the timeline. The page and Perfetto draw a band or ticks from its row here alone. */
public enum Track {
  /** The state's number, or the count of states while there is no power. */
  STATE("Power state", Shape.OWN),
  D_STATE(
      "D-state",
      Shape.BAND,
      DeviceState.D0.label(),
      DeviceState.D3_HOT.label(),
      EnergyLedger.OFF,
      DeviceState.D3_COLD.label()),
  LINK(
      "Link",
      Shape.BAND,
      Stream.of(LinkState.values()).map(LinkState::label).toArray(String[]::new)),
  /** 1 while the guest sleeps. */
  SLEEP("Suspend", Shape.OWN),
  /** Microjoules so far. */
  ENERGY("Power", Shape.OWN),
  /** Degrees Celsius. */
  TEMPERATURE("Temperature", Shape.OWN),
  MARK("Marks", Shape.TICKS),
  FAULT("Faults", Shape.TICKS),
  RULE("Rule breaks", Shape.TICKS),
  HOST("Host power commands", Shape.TICKS),
  DRIVE("Drive events", Shape.TICKS),
  OTHER("Other commands", Shape.TICKS),
  KERNEL("Kernel log", Shape.TICKS),
  /**
   * Who sent a command. Each point has that command's time and line, so they may be out of order.
   */
  CALLERS("Callers", Shape.OWN);

  /** How a track is drawn. */
  public enum Shape {
    /** Each point is a moment. */
    TICKS,
    /** Each point picks the label that holds until the next. */
    BAND,
    /** By code of its own; each value holds until the next. */
    OWN
  }

  private final String title;
  private final Shape shape;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> labels;

  Track(String title, Shape shape, String... labels) {
    this.title = title;
    this.shape = shape;
    this.labels = List.of(labels);
  }

  public String title() {
    return title;
  }

  public Shape shape() {
    return shape;
  }

  /** A band's value is an index into these. */
  public List<String> labels() {
    return labels;
  }
}

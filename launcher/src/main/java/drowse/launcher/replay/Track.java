package drowse.launcher.replay;

/**
 * A row of the timeline. The first five hold a value until their next point; the rest are ticks.
 */
public enum Track {
  /** The state's number, or the count of states while there is no power. */
  STATE("Power state"),
  /** 0 for D0, 1 for D3hot, 2 without power. */
  D_STATE("D-state"),
  /** 1 while the guest sleeps. */
  SLEEP("Suspend"),
  /** Microjoules so far. */
  ENERGY("Power"),
  /** Degrees Celsius. */
  TEMPERATURE("Temperature"),
  MARK("Marks"),
  FAULT("Faults"),
  RULE("Rule breaks"),
  HOST("Host power commands"),
  DRIVE("Drive events"),
  OTHER("Other commands");

  private final String title;

  Track(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }
}

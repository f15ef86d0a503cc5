package drowse.pcie;

/** The PCI power management states that a function here supports. */
public enum DeviceState {
  D0("D0"),
  D3_HOT("D3hot"),
  /** The slot has removed the power, at the word of the host. */
  D3_COLD("D3cold");

  private final String label;

  DeviceState(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }
}

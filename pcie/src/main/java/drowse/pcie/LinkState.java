package drowse.pcie;

import java.util.Optional;
import java.util.stream.Stream;

/** The state of a PCI Express link (PCI Express Base 5.0 §5.2, §5.5). */
public enum LinkState {
  L0("L0"),
  L1("L1"),
  L1_1("L1.1"),
  L1_2("L1.2"),
  /** Also while it trains. */
  DOWN("down");

  private final String label;

  LinkState(String label) {
    this.label = label;
  }

  public String label() {
    return label;
  }

  /** Its place among the states, for tables in memory. It is never stored. */
  @SuppressWarnings("EnumOrdinal")
  public int index() {
    return ordinal();
  }

  /** Whether it is L1 or one of its substates. */
  public boolean isAsleep() {
    return this != L0 && this != DOWN;
  }

  /** The state with this label, in either case. */
  public static Optional<LinkState> of(String label) {
    return Stream.of(values()).filter(state -> state.label.equalsIgnoreCase(label)).findAny();
  }
}

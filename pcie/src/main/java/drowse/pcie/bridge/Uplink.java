package drowse.pcie.bridge;

import drowse.pcie.LinkError;

/** What a {@link Card} has above it. */
public interface Uplink {
  boolean suppliesPower();

  /** One of the card's answers has changed. The link looks when the present instant is over. */
  void cardChanged();

  /** Says whether the card has traffic for the link, and returns the time when it can pass. */
  long setBusy(boolean busy);

  void report(LinkError error);

  /** Pulls the card out of its slot, or pushes it back. */
  void setPresent(boolean present);
}

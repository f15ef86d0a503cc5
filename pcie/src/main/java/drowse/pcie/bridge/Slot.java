package drowse.pcie.bridge;

import drowse.pcie.LinkError;
import drowse.pcie.time.Timeline;

/** The place of the card: whether it is there, and whether it has power. */
final class Slot implements Uplink {
  private final RootPort port;
  private final Link link;
  private final Card card;
  private final Timeline.Timer look;
  private boolean present = true;
  private boolean railOn = true;
  private boolean cutByFirmware;

  Slot(Timeline timeline, RootPort port, Link link, Card card) {
    this.port = port;
    this.link = link;
    this.card = card;
    look = timeline.newTimer(() -> follow(Link.Agent.SURPRISE));
  }

  boolean isRailOn() {
    return railOn;
  }

  /** The firmware's power resource, which the host turns off for D3cold. */
  void setRail(boolean on) {
    if (on != railOn) {
      railOn = on;
      supply(Card.Cause.D3COLD, Link.Agent.HOST);
    }
  }

  /** Firmware that saves power behind the host's back. */
  void setCutByFirmware(boolean cut) {
    if (cut != cutByFirmware) {
      cutByFirmware = cut;
      supply(Card.Cause.FIRMWARE, Link.Agent.FIRMWARE);
    }
  }

  /** The machine starts afresh, with the slot's power on. */
  void reset() {
    railOn = true;
    cutByFirmware = false;
    port.showPresence(present);
  }

  /** Brings the link into line; one that goes down resets the card. */
  void follow(Link.Agent agent) {
    boolean wasUp = link.isUp();
    link.update(agent);
    if (wasUp && !link.isUp()) {
      card.hotReset();
    }
  }

  @Override
  public boolean suppliesPower() {
    return present && railOn && !cutByFirmware;
  }

  @Override
  public void cardChanged() {
    look.setAfter(0);
  }

  @Override
  public long setBusy(boolean busy) {
    return link.setBusy(busy);
  }

  @Override
  public void report(LinkError error) {
    port.detect(error);
  }

  @Override
  public void setPresent(boolean inPlace) {
    if (inPlace != present) {
      present = inPlace;
      supply(Card.Cause.HAND, Link.Agent.SURPRISE);
      port.showPresence(present);
    }
  }

  private void supply(Card.Cause why, Link.Agent agent) {
    card.setPower(suppliesPower(), why);
    follow(agent);
  }
}

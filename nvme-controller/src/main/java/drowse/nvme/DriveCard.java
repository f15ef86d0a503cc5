package drowse.nvme;

import drowse.nvme.controller.Controller;
import drowse.nvme.events.DriveEvent;
import drowse.nvme.events.EventStream;
import drowse.nvme.events.HostRule;
import drowse.nvme.faults.Effect;
import drowse.nvme.faults.FaultEngine;
import drowse.nvme.faults.Trigger;
import drowse.nvme.power.Figure;
import drowse.nvme.power.PowerModel;
import drowse.nvme.profile.LinkTraits;
import drowse.pcie.DeviceState;
import drowse.pcie.LinkError;
import drowse.pcie.LinkState;
import drowse.pcie.PcieFunction;
import drowse.pcie.bridge.Card;
import drowse.pcie.bridge.LinkRule;
import drowse.pcie.bridge.Uplink;
import drowse.pcie.endpoint.Endpoint;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The drive as a card in a laptop's slot. */
final class DriveCard implements Card, FaultEngine.Listener {
  /** The parts of the drive that the slot and the link act on. */
  record Parts(
      Endpoint endpoint, BusPort port, Controller controller, Supply supply, PowerModel power) {}

  private final PcieFunction function;
  private final LinkTraits traits;
  private final Parts parts;
  private final FaultEngine faults;
  private final EventStream events;
  private @Nullable Uplink uplink;
  private LinkState state = LinkState.DOWN;
  private boolean droppingLink;

  DriveCard(
      PcieFunction function,
      LinkTraits traits,
      Parts parts,
      FaultEngine faults,
      EventStream events) {
    this.function = function;
    this.traits = traits;
    this.parts = parts;
    this.faults = faults;
    this.events = events;
  }

  LinkState state() {
    return state;
  }

  Uplink uplink() {
    return Objects.requireNonNull(uplink, "the card is in no slot");
  }

  @Override
  public PcieFunction function() {
    return function;
  }

  @Override
  public Endpoint endpoint() {
    return parts.endpoint;
  }

  @Override
  public void plugInto(Uplink slot) {
    uplink = slot;
    parts.supply.dependOn(slot::suppliesPower);
    parts.power.setStateListener(slot::cardChanged);
    parts.power.setLink(state, Figure.link(traits, state, false));
    parts.controller.setSubsystemResetListener(this::dropLink);
    faults.addListener(this);
  }

  @Override
  public void setPower(boolean on, Card.Cause why) {
    String cause =
        switch (why) {
          case D3COLD -> DeviceState.D3_COLD.label();
          case FIRMWARE -> "firmware";
          case HAND -> on ? "pushed" : "pulled";
        };
    if (on) {
      parts.supply.on(cause);
      if (why == Card.Cause.D3COLD) {
        faults.happened(Trigger.Kind.D3COLD_EXIT);
      }
    } else if (why == Card.Cause.D3COLD) {
      parts.supply.enterD3cold();
    } else {
      parts.supply.off(cause, false);
      events.excuseHost(true);
    }
  }

  @Override
  public void hotReset() {
    if (parts.power.isPowered()) {
      parts.port.resetEndpoint();
      parts.controller.reset(DriveEvent.ResetKind.BUS);
    }
  }

  @Override
  public boolean canLink() {
    return parts.power.isPowered() && !droppingLink && !faults.holds(Effect.Kind.LINK_DOWN);
  }

  @Override
  public long extraTrainingNanos() {
    return (long) faults.greatest(Effect.Kind.LINK_LATE);
  }

  @Override
  public boolean holdsTraining() {
    return faults.holds(Effect.Kind.HOLD_LINK);
  }

  @Override
  public long idleNanos() {
    return traits.idleMicros() * 1000;
  }

  @Override
  public long toleranceNanos() {
    return parts.power.isOperational() ? traits.toleranceMicros() * 1000 : Long.MAX_VALUE;
  }

  @Override
  public void linkChanged(LinkState next, boolean clockRuns, long latencyNanos) {
    LinkState left = state;
    state = next;
    parts.port.announceAspm();
    events.emit(new DriveEvent.LinkChange(left, next, latencyNanos));
    parts.power.setLink(next, Figure.link(traits, next, clockRuns));
    if (droppingLink && next == LinkState.DOWN) {
      droppingLink = false;
      uplink().cardChanged();
    }
    if (left.isAsleep() && next == LinkState.L0) {
      faults.happened(Trigger.Kind.LINK_EXIT, left.index());
    }
  }

  @Override
  public void ruleBroken(LinkRule rule, String detail) {
    events.ruleBroken(HostRule.valueOf(rule.name()), detail);
  }

  @Override
  public void effectsChanged() {
    uplink().cardChanged();
  }

  @Override
  public void strike(Effect effect) {
    if (effect.kind() == Effect.Kind.LINK_ERROR) {
      uplink().report(LinkError.ofSeverity((int) effect.amount()));
    }
  }

  /** A subsystem reset sends the link back to Detect, from where it trains again. */
  private void dropLink() {
    droppingLink = state != LinkState.DOWN;
    uplink().cardChanged();
  }
}

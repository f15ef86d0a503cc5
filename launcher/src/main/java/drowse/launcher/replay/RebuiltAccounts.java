package drowse.launcher.replay;

import drowse.nvme.DriveStatus.Account;
import drowse.nvme.power.EnergyLedger;
import drowse.pcie.DeviceState;
import drowse.pcie.LinkState;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Rebuilds the drive's accounts from its events, for a trace without a closing line. Times and
 * entries follow the drive's own rules. Where a transition ends between two lines, their energy is
 * split by the idle draw of the two states.
 */
final class RebuiltAccounts {
  /** A transition under way, charged to the hungrier of its two states. */
  private record Step(long end, int account) {}

  private record Piece(long end, long nanos, int account) {}

  private final List<TraceHeader.State> states;
  private final Deque<Step> steps = new ArrayDeque<>();
  private final long[] nanos;
  private final long[] entries;
  private final long[] microjoules;
  private final int d3hotAccount;
  private final int offAccount;

  /** Those of a drive in a slot: D3cold, and then one for each link state. */
  private final int d3coldAccount;

  private int state;
  private boolean powered;
  private boolean d3hot;
  private boolean d3cold;
  private @Nullable LinkState link;
  private long now;
  private long energy;

  RebuiltAccounts(TraceHeader header) {
    states = header.states();
    state = header.defaultState();
    d3hotAccount = states.size();
    offAccount = d3hotAccount + 1;
    d3coldAccount = offAccount + 1;
    nanos = new long[d3coldAccount + 1 + LinkState.values().length];
    entries = new long[nanos.length];
    microjoules = new long[nanos.length];
  }

  long now() {
    return now;
  }

  long energy() {
    return energy;
  }

  boolean isPowered() {
    return powered;
  }

  /** As {@link Track#STATE} has it. */
  int stateValue() {
    return powered ? state : states.size();
  }

  /** One of the labels of {@link Track#D_STATE}. */
  String deviceState() {
    if (!powered) {
      return name(unpowered());
    }
    return (d3hot ? DeviceState.D3_HOT : DeviceState.D0).label();
  }

  /** Moves on to a line, and tells the energy at the end of each transition on the way. */
  void advance(long time, long total, Consumer<Point> settled) {
    long until = Math.max(now, time);
    List<Piece> pieces = new ArrayList<>();
    while (!steps.isEmpty() && steps.getFirst().end() < until) {
      Step step = steps.removeFirst();
      cut(step.end(), step.account(), pieces);
    }
    cut(until, steps.isEmpty() ? state : steps.getFirst().account(), pieces);

    long left = Math.max(0, total - energy);
    double weights = pieces.stream().mapToDouble(this::weight).sum();
    for (Piece piece : pieces) {
      boolean last = piece.end() == until;
      long share = last ? left : Math.min(left, Math.round(left * weight(piece) / weights));
      weights -= weight(piece);
      left -= share;
      energy += share;
      nanos[piece.account()] += piece.nanos();
      microjoules[piece.account()] += share;
      if (link != null) {
        nanos[accountOf(link)] += piece.nanos();
        microjoules[accountOf(link)] += share;
      }
      if (!last) {
        settled.accept(Point.of(piece.end(), (double) energy));
      }
    }
  }

  void changeState(int from, int to, long latencyNanos) {
    long end = now + Math.min(latencyNanos, Long.MAX_VALUE - now);
    // Transitions queue up; only a reset, which drops them, can end sooner than the last.
    if (!steps.isEmpty() && end < steps.getLast().end()) {
      steps.clear();
    }
    steps.add(new Step(end, idleDraw(to) > idleDraw(from) ? to : from));
    state = to;
    entries[to] += powered ? 1 : 0;
  }

  void setD3hot(boolean entered) {
    d3hot = entered;
    entries[d3hotAccount] += entered ? 1 : 0;
  }

  void setPowered(boolean on, boolean byD3cold) {
    powered = on;
    d3cold = byD3cold;
    entries[on ? state : unpowered()]++;
  }

  void setLink(LinkState entered) {
    // The first event of a link is its leaving the state that it starts in.
    entries[accountOf(LinkState.DOWN)] += link == null ? 1 : 0;
    link = entered;
    entries[accountOf(entered)]++;
  }

  List<Account> accounts() {
    return IntStream.rangeClosed(0, link == null ? offAccount : d3coldAccount)
        .mapToObj(i -> account(name(i), i))
        .toList();
  }

  List<Account> linkAccounts() {
    return link == null
        ? List.of()
        : Stream.of(LinkState.values())
            .map(each -> account(each.label(), accountOf(each)))
            .toList();
  }

  private Account account(String name, int index) {
    return new Account(name, nanos[index], entries[index], microjoules[index]);
  }

  private int accountOf(LinkState each) {
    return d3coldAccount + 1 + each.index();
  }

  private int unpowered() {
    return d3cold ? d3coldAccount : offAccount;
  }

  private void cut(long end, int chargedState, List<Piece> pieces) {
    if (end > now) {
      int account = d3hot ? d3hotAccount : chargedState;
      pieces.add(new Piece(end, end - now, powered ? account : unpowered()));
      now = end;
    }
  }

  private double weight(Piece piece) {
    long draw = piece.account() < d3hotAccount ? idleDraw(piece.account()) : 0;
    return (double) piece.nanos() * Math.max(1, draw);
  }

  private long idleDraw(int of) {
    return states.get(of).idleMicrowatts();
  }

  private String name(int account) {
    if (account < d3hotAccount) {
      return "PS" + account;
    }
    if (account == d3coldAccount) {
      return DeviceState.D3_COLD.label();
    }
    return account == d3hotAccount ? DeviceState.D3_HOT.label() : EnergyLedger.OFF;
  }
}

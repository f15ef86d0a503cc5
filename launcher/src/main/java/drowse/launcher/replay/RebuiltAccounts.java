package drowse.launcher.replay;

import drowse.nvme.DriveStatus.Account;
import drowse.nvme.power.EnergyLedger;
import drowse.pcie.DeviceState;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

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
  private int state;
  private boolean powered;
  private boolean d3hot;
  private long now;
  private long energy;

  RebuiltAccounts(TraceHeader header) {
    states = header.states();
    state = header.defaultState();
    d3hotAccount = states.size();
    offAccount = d3hotAccount + 1;
    nanos = new long[offAccount + 1];
    entries = new long[offAccount + 1];
    microjoules = new long[offAccount + 1];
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
      return EnergyLedger.OFF;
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

  void setPowered(boolean on) {
    powered = on;
    entries[on ? state : offAccount]++;
  }

  List<Account> accounts() {
    return IntStream.rangeClosed(0, offAccount)
        .mapToObj(i -> new Account(name(i), nanos[i], entries[i], microjoules[i]))
        .toList();
  }

  private void cut(long end, int chargedState, List<Piece> pieces) {
    if (end > now) {
      int account = d3hot ? d3hotAccount : chargedState;
      pieces.add(new Piece(end, end - now, powered ? account : offAccount));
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
    return account == d3hotAccount ? DeviceState.D3_HOT.label() : EnergyLedger.OFF;
  }
}

package drowse.nvme.power;

import drowse.pcie.DeviceState;
import drowse.pcie.LinkState;
import drowse.pcie.time.Timeline;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Integrates a piecewise constant draw exactly, in integers, into one account at a time. */
public final class EnergyLedger {
  /** The account of the time without power. */
  public static final String OFF = "off";

  private static final long FEMTOJOULES_PER_MICROJOULE = 1_000_000_000;

  /** Time, entries and energy in one state. */
  public static final class Account {
    private final String name;
    private long nanos;
    private long entries;
    private long microjoules;
    private long assumedMicrojoules;
    private long spareFemtojoules;

    private Account(String name) {
      this.name = name;
    }

    public String name() {
      return name;
    }

    public long nanos() {
      return nanos;
    }

    public long entries() {
      return entries;
    }

    public long microjoules() {
      return microjoules;
    }

    public long assumedMicrojoules() {
      return assumedMicrojoules;
    }

    void countEntry() {
      entries++;
    }
  }

  private final Timeline timeline;
  private final List<Account> accounts = new ArrayList<>();
  private final Account d3hot = new Account(DeviceState.D3_HOT.label());
  private final Account off = new Account(OFF);
  private final Account d3cold = new Account(DeviceState.D3_COLD.label());
  private final Map<LinkState, Account> links = new EnumMap<>(LinkState.class);
  private final Map<String, Account> guesses = new HashMap<>();
  private @Nullable Account link;
  private Account charged = off;
  private long microwatts;
  private Figure figure = Figure.NONE;
  private boolean busy;
  private long settledUntil;
  private long microjoules;
  private long wrappingFemtojoules;
  private long busyNanos;

  public EnergyLedger(Timeline timeline, int stateCount) {
    this.timeline = timeline;
    for (int state = 0; state < stateCount; state++) {
      accounts.add(new Account("PS" + state));
    }
    accounts.add(d3hot);
    accounts.add(off);
  }

  /** One for each power state, then D3hot, then off, and in a slot D3cold. */
  public List<Account> accounts() {
    settle();
    return Collections.unmodifiableList(accounts);
  }

  /** The same time and energy by the state of the link; none if the drive has no slot of ours. */
  public List<Account> linkAccounts() {
    settle();
    return List.copyOf(links.values());
  }

  /** The energy that rests on each assumed figure, under the figure's key. */
  public List<Account> guesses() {
    settle();
    return List.copyOf(guesses.values());
  }

  public long microwatts() {
    return microwatts;
  }

  public long microjoules() {
    settle();
    return microjoules;
  }

  public long poweredNanos() {
    settle();
    return settledUntil - off.nanos - d3cold.nanos;
  }

  public long busyNanos() {
    settle();
    return busyNanos;
  }

  /** All energy modulo 2^64: the difference of two readings a second apart is exact. */
  long wrappingFemtojoules() {
    settle();
    return wrappingFemtojoules;
  }

  Account state(int state) {
    return accounts.get(state);
  }

  Account d3hot() {
    return d3hot;
  }

  Account d3cold() {
    return d3cold;
  }

  /** The first call opens the accounts that only a drive in a slot has. */
  void chargeLink(LinkState state) {
    settle();
    if (links.isEmpty()) {
      accounts.add(d3cold);
      Stream.of(LinkState.values()).forEach(each -> links.put(each, new Account(each.label())));
    }
    link = Objects.requireNonNull(links.get(state));
    link.countEntry();
  }

  Account off() {
    return off;
  }

  /** From now on the drive draws this figure and what a fault adds, on this account. */
  void charge(Account account, Figure draw, long extraMicrowatts, boolean servingIo) {
    settle();
    charged = account;
    figure = draw;
    microwatts = draw.microwatts() + extraMicrowatts;
    busy = servingIo;
  }

  private void settle() {
    long elapsed = timeline.now() - settledUntil;
    if (elapsed == 0) {
      return;
    }
    settledUntil += elapsed;
    long fraction = charged.spareFemtojoules + microwatts * (elapsed % Timeline.SECOND);
    long whole = microwatts * (elapsed / Timeline.SECOND) + fraction / FEMTOJOULES_PER_MICROJOULE;
    charged.spareFemtojoules = fraction % FEMTOJOULES_PER_MICROJOULE;
    charged.microjoules += whole;
    charged.nanos += elapsed;
    microjoules += whole;
    if (link != null) {
      link.nanos += elapsed;
      link.microjoules += whole;
    }
    if (figure.assumed() && whole > 0) {
      countGuess(whole);
    }
    wrappingFemtojoules += microwatts * elapsed;
    busyNanos += busy ? elapsed : 0;
  }

  private void countGuess(long whole) {
    long part = Math.round(whole * ((double) figure.microwatts() / microwatts));
    guesses.computeIfAbsent(figure.key(), Account::new).assumedMicrojoules += part;
    charged.assumedMicrojoules += part;
    if (link != null) {
      link.assumedMicrojoules += part;
    }
  }
}

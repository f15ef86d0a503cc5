package drowse.nvme.faults;

import drowse.nvme.command.Status;
import drowse.nvme.text.Names;
import drowse.nvme.text.Units;
import drowse.pcie.LinkError;
import drowse.pcie.LinkState;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Reads {@code [PRESET,]key=value,...}; a later key replaces the preset's. */
final class FaultParser {
  private static final List<String> KEYS =
      List.of("on", "if", "by", "for", "after", "times", "chance", "seed", "do", "until");
  private static final Map<String, Integer> STATE_WORDS =
      Map.of("any", Trigger.ANY, "last", Trigger.LAST_STATE, "sleep", Trigger.NON_OPERATIONAL);
  private static final Map<String, Integer> REGISTERS =
      Map.of("intms", 0x0c, "intmc", 0x10, "cc", 0x14, "aqa", 0x24, "asq", 0x28, "acq", 0x30);
  private static final Pattern DECIMAL = Pattern.compile("\\d{1,9}(\\.\\d{1,9})?");
  private static final int MAX_SLOWDOWN = 10_000;
  private static final long MAX_EXTRA_MICROWATTS = 500_000_000;
  private static final Duration MAX_TIME = Duration.ofDays(365);

  private final Map<String, String> values = new HashMap<>();

  private FaultParser() {}

  static Fault parse(String text) {
    try {
      FaultParser parser = new FaultParser();
      parser.read(text);
      return new Fault(
          text.strip(), parser.trigger(), parser.odds(), parser.effect(), parser.cure());
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("fault '" + text.strip() + "': " + e.getMessage(), e);
    }
  }

  private void read(String text) {
    Set<String> seen = new HashSet<>();
    for (String item : text.strip().split("\\s*,\\s*", -1)) {
      String[] pair = item.split("\\s*=\\s*", 2);
      if (pair.length == 1 && values.isEmpty()) {
        String preset = Presets.all().get(item);
        if (preset == null) {
          throw Names.unknown("preset", item, Presets.all().keySet());
        }
        read(preset);
      } else if (pair.length == 1) {
        throw new IllegalArgumentException("'" + item + "' is not key=value");
      } else if (!KEYS.contains(pair[0])) {
        throw Names.unknown("key", pair[0], KEYS);
      } else if (!seen.add(pair[0])) {
        throw new IllegalArgumentException("'" + pair[0] + "' is given twice");
      } else {
        values.put(pair[0], pair[1]);
      }
    }
  }

  private Trigger trigger() {
    String[] parts = inOwnWords(values.getOrDefault("on", "now")).split(":", 2);
    Trigger.Kind kind = Names.parse(Trigger.Kind.class, "trigger", parts[0]);
    int subject =
        switch (kind) {
          case ENTER, LEAVE, IN -> state(argument(parts, "a state, as in " + parts[0] + ":ps3"));
          case ADMIN, IO, SET_FEATURE, GET_FEATURE ->
              parts.length == 1 ? Trigger.ANY : (int) whole(parts[1], 0, 255);
          case REGISTER -> parts.length == 1 ? Trigger.ANY : register(parts[1]);
          case LINK_EXIT -> parts.length == 1 ? Trigger.ANY : linkState(parts[1]);
          default -> noArgument(parts, Trigger.ANY);
        };
    if (values.containsKey("by") && !kind.namesState()) {
      throw new IllegalArgumentException("'by' goes with on=enter, on=leave or on=in");
    }
    if (values.containsKey("for") != (kind == Trigger.Kind.IN)) {
      throw new IllegalArgumentException("on=in:STATE and for=TIME go together");
    }
    if (kind == Trigger.Kind.NOW && odds().skip() > 0) {
      throw new IllegalArgumentException(
          "on=now happens once, so with 'after' it would never fire");
    }
    Trigger.By by =
        Names.parse(Trigger.By.class, "'by' value", values.getOrDefault("by", "either"));
    return new Trigger(kind, subject, by, nanos(values.getOrDefault("for", "0")), condition());
  }

  /** Leaving a link state or D3cold is written like leaving a power state. */
  private static String inOwnWords(String trigger) {
    return trigger
        .replaceFirst("(?i)^leave:d3(cold|hot)$", "d3$1-exit")
        .replaceFirst("(?i)^leave:(?=l\\d)", "link-exit:");
  }

  private static int register(String word) {
    Integer offset = REGISTERS.get(word.toLowerCase(Locale.ROOT));
    if (offset == null) {
      throw Names.unknown("register", word, new TreeSet<>(REGISTERS.keySet()));
    }
    return offset;
  }

  private static int linkState(String word) {
    return LinkState.of(word)
        .filter(LinkState::isAsleep)
        .orElseThrow(() -> Names.unknown("link state", word, List.of("l1", "l1.1", "l1.2")))
        .index();
  }

  private Trigger.Condition condition() {
    String word = values.getOrDefault("if", "always");
    List<Trigger.Condition> all = List.of(Trigger.Condition.values());
    return all.stream()
        .filter(known -> known.word.equalsIgnoreCase(word))
        .findAny()
        .orElseThrow(
            () -> Names.unknown("condition", word, all.stream().map(known -> known.word).toList()));
  }

  private static int state(String word) {
    String lowered = word.toLowerCase(Locale.ROOT);
    if (lowered.matches("(ps)?\\d{1,2}")) {
      return Integer.parseInt(lowered.replace("ps", ""));
    }
    Integer wildcard = STATE_WORDS.get(lowered);
    if (wildcard == null) {
      throw new IllegalArgumentException("'" + word + "' is not ps0 to ps31, last, sleep or any");
    }
    return wildcard;
  }

  private Fault.Odds odds() {
    String chance = values.getOrDefault("chance", "1");
    double share = chance.endsWith("%") ? decimal(chance, "%") / 100 : decimal(chance, "");
    if (share > 1) {
      throw new IllegalArgumentException("chance '" + chance + "' is over 100%");
    }
    String times = values.get("times");
    return new Fault.Odds(
        whole(values.getOrDefault("after", "0"), 0, Long.MAX_VALUE),
        times == null ? Long.MAX_VALUE : whole(times, 1, Long.MAX_VALUE),
        share,
        whole(values.getOrDefault("seed", "1"), 0, Long.MAX_VALUE));
  }

  private Effect effect() {
    String text = values.get("do");
    if (text == null) {
      throw new IllegalArgumentException("it has no effect: add do=EFFECT, such as do=hang");
    }
    String[] parts = text.split(":", 2);
    Effect.Kind kind = Names.parse(Effect.Kind.class, "effect", parts[0]);
    double amount =
        switch (kind.argument) {
          case FACTOR -> slowdown(argument(parts, "a factor, as in slow:10x"));
          case FEATURE ->
              (double) whole(argument(parts, "a feature, as in " + parts[0] + ":0x0c"), 0, 255);
          case STATUS ->
              Status.failureOf((int) whole(argument(parts, "a code, as in status:0x286"), 0, 0x7ff))
                  .code();
          case POWER -> extraDraw(argument(parts, "a power, as in extra-draw:500mW"));
          case TEMPERATURE -> Units.kelvin(argument(parts, "a value, as in temperature:84C"));
          case TIME -> (double) nanos(argument(parts, "a time, as in " + parts[0] + ":500ms"));
          case OPTIONAL_TIME -> parts.length == 1 ? 0 : (double) nanos(parts[1]);
          case SEVERITY ->
              Names.parse(
                      LinkError.class,
                      "severity",
                      argument(parts, "a severity, as in link-error:correctable"))
                  .severity();
          case NONE -> noArgument(parts, 0);
        };
    return new Effect(kind, amount);
  }

  private Fault.Cure cure() {
    String text =
        values.getOrDefault("until", effect().kind().isHold() ? "release" : "power-cycle");
    return switch (text) {
      case "reset" -> new Fault.Cure(Fault.Cure.Kind.RESET, 0);
      case "flr" -> new Fault.Cure(Fault.Cure.Kind.FLR, 0);
      case "power-cycle" -> new Fault.Cure(Fault.Cure.Kind.POWER_CYCLE, 0);
      case "release" -> new Fault.Cure(Fault.Cure.Kind.RELEASE, 0);
      case "never" -> new Fault.Cure(Fault.Cure.Kind.NONE, 0);
      default -> {
        if (text.isEmpty() || !Character.isDigit(text.charAt(0))) {
          throw Names.unknown(
              "cure", text, List.of("reset", "flr", "power-cycle", "release", "never", "5s"));
        }
        yield new Fault.Cure(Fault.Cure.Kind.TIME, nanos(text));
      }
    };
  }

  private static double slowdown(String text) {
    double factor = decimal(text, text.endsWith("x") ? "x" : "");
    if (factor < 1 || factor > MAX_SLOWDOWN) {
      throw new IllegalArgumentException("'" + text + "' is outside 1x to " + MAX_SLOWDOWN + "x");
    }
    return factor;
  }

  private static double extraDraw(String text) {
    long microwatts = Units.microwatts(text);
    if (microwatts > MAX_EXTRA_MICROWATTS) {
      throw new IllegalArgumentException(
          "'" + text + "' is over " + Units.formatMicrowatts(MAX_EXTRA_MICROWATTS));
    }
    return (double) microwatts;
  }

  private static long nanos(String text) {
    Duration time = Units.duration(text);
    if (time.compareTo(MAX_TIME) > 0) {
      throw new IllegalArgumentException("'" + text + "' is over " + MAX_TIME.toDays() + " days");
    }
    return time.toNanos();
  }

  private static String argument(String[] parts, String needed) {
    if (parts.length == 1) {
      throw new IllegalArgumentException("'" + parts[0] + "' needs " + needed);
    }
    return parts[1];
  }

  private static int noArgument(String[] parts, int value) {
    if (parts.length > 1) {
      throw new IllegalArgumentException("'" + parts[0] + "' takes no value");
    }
    return value;
  }

  private static double decimal(String text, String suffix) {
    String digits = text.substring(0, text.length() - suffix.length());
    if (!DECIMAL.matcher(digits).matches()) {
      throw new IllegalArgumentException("'" + text + "' is not a number");
    }
    return Double.parseDouble(digits);
  }

  private static long whole(String text, long least, long most) {
    long value;
    try {
      value = text.startsWith("0x") ? Long.parseLong(text.substring(2), 16) : Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("'" + text + "' is not a whole number", e);
    }
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          "'" + text + "' is " + (value < least ? "under " + least : "over " + most));
    }
    return value;
  }
}

package drowse.nvme.text;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** The names users type for enum constants, and help when they mistype one. */
public final class Names {
  private Names() {}

  /** {@code POWER_LIMIT} becomes "power-limit". */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static <E extends Enum<E>> E parse(Class<E> type, String what, String name) {
    List<E> constants = List.of(type.getEnumConstants());
    return constants.stream()
        .filter(constant -> of(constant).equals(name))
        .findFirst()
        .orElseThrow(() -> unknown(what, name, constants.stream().map(Names::of).toList()));
  }

  /** An error that suggests the nearest known name, or lists them all if none is near. */
  public static IllegalArgumentException unknown(
      String what, String name, Collection<String> known) {
    LevenshteinDistance distance = new LevenshteinDistance(Math.max(2, name.length() / 3));
    String typed = name.substring(0, Math.min(name.length(), 80));
    String lowered = typed.toLowerCase(Locale.ROOT);
    String help =
        known.stream()
            .filter(candidate -> distance.apply(lowered, candidate) >= 0)
            .min(Comparator.comparing(candidate -> distance.apply(lowered, candidate)))
            .map(nearest -> "did you mean '" + nearest + "'?")
            .orElseGet(() -> "known: " + String.join(", ", known));
    return new IllegalArgumentException("unknown " + what + " '" + typed + "'; " + help);
  }
}

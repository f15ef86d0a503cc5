package drowse.launcher.guest;

import drowse.nvme.text.Names;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The names by which the guest's kernel knows the machine, and matches its quirks. */
public record Dmi(Map<Field, String> names) {
  public static final Dmi QEMUS_OWN = new Dmi(Map.of());
  private static final int LONGEST = 64;

  /** A name, and its place in SMBIOS: type 1 is the system and type 2 the board. */
  public enum Field {
    VENDOR("type=1,manufacturer="),
    PRODUCT("type=1,product="),
    BOARD_VENDOR("type=2,manufacturer="),
    BOARD("type=2,product=");

    private final String smbios;

    Field(String smbios) {
      this.smbios = smbios;
    }
  }

  /** Reads "vendor=Acme Co., Ltd.,board=X1": a comma ends a name only before another key. */
  static Dmi parse(String text) {
    Map<Field, String> names = new EnumMap<>(Field.class);
    for (String part : text.split(",\\h{0,4}(?=[\\w-]{1,40}=)", -1)) {
      String[] halves = part.split("=", 2);
      Field field = Names.parse(Field.class, "DMI name", halves[0]);
      if (halves.length < 2 || !halves[1].matches("[ -~]{1," + LONGEST + "}")) {
        throw new IllegalArgumentException(
            "%s= takes 1 to %d printable ASCII characters".formatted(halves[0], LONGEST));
      }
      if (names.put(field, halves[1]) != null) {
        throw new IllegalArgumentException(halves[0] + "= is given twice");
      }
    }
    return new Dmi(Collections.unmodifiableMap(names));
  }

  public List<String> qemuArguments() {
    return names.entrySet().stream()
        .flatMap(
            name -> Stream.of("-smbios", name.getKey().smbios + name.getValue().replace(",", ",,")))
        .toList();
  }
}

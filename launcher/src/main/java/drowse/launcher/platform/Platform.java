package drowse.launcher.platform;

import drowse.nvme.profile.PcieTraits;
import drowse.nvme.text.Names;
import drowse.pcie.LinkState;
import drowse.pcie.bridge.Firmware;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The machine around the drive: QEMU's own root port, or a laptop with its firmware's options.
 *
 * @param aspm the deepest link state that the firmware leaves on, or null to follow the profile
 */
public record Platform(boolean isLaptop, Set<Flag> flags, @Nullable LinkState aspm) {
  public static final Platform PLAIN = new Platform(false, Set.of(), null);

  /** Where on QEMU's root bus the function that carries the laptop's bridge sits. */
  public static final int CARRIER_SLOT = 0x0e;

  private static final String ASPM = "aspm=";
  private static final List<String> ASPM_OPTIONS =
      List.of("aspm=off", "aspm=l1", "aspm=l1.1", "aspm=l1.2");

  /** An option that is there or not. */
  public enum Flag {
    STORAGE_D3("storage-d3"),
    D3COLD("d3cold"),
    OSC_DENIED("osc=denied"),
    S2IDLE_CUTS_POWER("s2idle-cuts-power");

    private final String word;

    Flag(String word) {
      this.word = word;
    }
  }

  public Platform {
    flags = Set.copyOf(flags);
  }

  /** Reads {@code plain|laptop[,OPTION...]}, or throws {@link IllegalArgumentException}. */
  public static Platform parse(String text) {
    List<String> words =
        Stream.of(text.toLowerCase(Locale.ROOT).split(",", -1))
            .map(word -> word.replaceAll("[\\s\\h]", ""))
            .toList();
    if (!List.of("plain", "laptop").contains(words.getFirst())) {
      throw Names.unknown("platform", words.getFirst(), List.of("plain", "laptop"));
    }
    if (words.getFirst().equals("plain")) {
      if (words.size() > 1) {
        throw new IllegalArgumentException(
            "'plain' has no options; '" + words.get(1) + "' needs 'laptop'");
      }
      return PLAIN;
    }
    Set<Flag> flags = EnumSet.noneOf(Flag.class);
    LinkState aspm = null;
    for (String word : words.subList(1, words.size())) {
      if (!ASPM_OPTIONS.contains(word)) {
        flags.add(flag(word));
      } else if (aspm == null) {
        aspm = LinkState.of(word.substring(ASPM.length())).orElse(LinkState.L0);
      } else {
        throw new IllegalArgumentException("'aspm' is given twice");
      }
    }
    return new Platform(true, flags, aspm);
  }

  /** A scenario that names its platform is about it, so a later one can only add options. */
  public Platform with(Platform later) {
    if (!isLaptop) {
      return this;
    }
    Set<Flag> both = new HashSet<>(flags);
    both.addAll(later.flags);
    return new Platform(true, both, later.aspm == null ? aspm : later.aspm);
  }

  public boolean has(Flag flag) {
    return flags.contains(flag);
  }

  public Firmware firmware(PcieTraits drive) {
    LinkState usual = drive.aspmOnAfterReset() ? LinkState.L1_2 : LinkState.L0;
    return new Firmware(Objects.requireNonNullElse(aspm, usual), has(Flag.S2IDLE_CUTS_POWER));
  }

  /** The body of the guest's one added ACPI table; QEMU adds the header. */
  public byte[] table() {
    return (isLaptop ? LaptopTable.terms(this) : WakeTable.terms(""))
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  /** Where a laptop's table lies while it is served at this socket. */
  public static Path tableBeside(Path socket) {
    return socket.resolveSibling(socket.getFileName() + ".aml");
  }

  /** As {@link #parse} reads it. */
  @Override
  public String toString() {
    List<String> words = new ArrayList<>(List.of(isLaptop ? "laptop" : "plain"));
    flags.stream().sorted().forEach(flag -> words.add(flag.word));
    if (aspm != null) {
      words.add(ASPM + (aspm.isAsleep() ? aspm.label().toLowerCase(Locale.ROOT) : "off"));
    }
    return String.join(",", words);
  }

  private static Flag flag(String word) {
    return Stream.of(Flag.values())
        .filter(flag -> flag.word.equals(word))
        .findAny()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "unknown option '%s'; known: %s, %s"
                        .formatted(
                            word,
                            Stream.of(Flag.values())
                                .map(flag -> flag.word)
                                .collect(Collectors.joining(", ")),
                            String.join(", ", ASPM_OPTIONS))));
  }
}
